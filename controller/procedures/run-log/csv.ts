import { type CsvCell, formatCsvRow } from '../../../sim/formats/csv-writer.js';
import type { StoredRun } from './reader.js';
import { type LogFrame, replay } from './replay.js';

const COLUMNS: Readonly<Record<string, (frame: LogFrame) => CsvCell>> = {
  at: ({ at }) => at,
  event: ({ event }) => event,
  by: ({ by }) => by,
  outcome: ({ outcome }) => outcome,
  message: ({ message }) => message,
  elapsedMs: ({ elapsedMs }) => elapsedMs,
  thetaDeg: ({ plan, asked }) => (plan ?? asked)?.thetaDeg,
  phiDeg: ({ plan, asked }) => (plan ?? asked)?.phiDeg,
  lowHz: ({ plan }) => plan?.band.lowHz,
  highHz: ({ plan }) => plan?.band.highHz,
  predictedWorstVswr: ({ plan }) => plan?.worstVswr,
  predictedMinEfficiency: ({ plan }) => plan?.minEfficiency,
  calibration: ({ plan }) => plan?.calibration,
};

/** These follow the channels, so that a program that counts columns finds the others where they have always been. */
const LAST_COLUMNS: typeof COLUMNS = {
  transmitPermit: ({ transmitPermit }) => transmitPermit?.toString(),
  predictedMinCoPolarEfficiency: ({ plan }) => plan?.minCoPolarEfficiency,
  powerDbm: ({ plan }) => plan?.rf?.powerDbm,
  maxPowerDbm: ({ plan }) => plan?.rf?.maxPowerDbm,
};

const CHUNK_LENGTH = 64 * 1024;

/** A run as CSV with a row for each frame, in pieces of text to be joined or streamed. */
export async function* runAsCsv(run: StoredRun): AsyncGenerator<string> {
  const [cells, lastCells] = [Object.values(COLUMNS), Object.values(LAST_COLUMNS)];
  const channelColumns = run.channels.flatMap((name) => [`${name} commandedV`, `${name} readBackV`]);
  let chunk = formatCsvRow([...Object.keys(COLUMNS), ...channelColumns, ...Object.keys(LAST_COLUMNS)]);
  for await (const frame of replay(run)) {
    const volts = frame.channels.flatMap(({ commandedV, readBackV }) => [commandedV, readBackV]);
    chunk += formatCsvRow([...cells.map((cell) => cell(frame)), ...volts, ...lastCells.map((cell) => cell(frame))]);
    if (chunk.length < CHUNK_LENGTH) continue;
    yield chunk;
    chunk = '';
  }
  yield chunk;
}
