import type { Reflection } from '../../../sim/calibration/reflection.js';
import { type Band, frequencyGrid } from '../../../sim/scan/band.js';
import { DeviceError } from '../../device-error.js';
import { until } from '../../link/framing.js';
import { linkedVna, type VnaDialogue } from '../../link/linked-vna.js';
import { parseDecimal, rejected } from '../../link/text.js';
import { escapeBytes } from '../../link/trace.js';
import { garbled, type Wire } from '../../link/wire.js';
import type { SweptParameter, Vna, VnaInfo, VnaSettings } from '../../vna.js';
import { CALIBRATED, MASK, MAX_HZ, PROMPT, SCAN_POINTS } from './protocol.js';

const MIN_HZ = 50e3;
/** A longer sweep than the device's own is taken in pieces. */
const MAX_POINTS = 10_001;
/** Enough for the narrowest IF bandwidth, 10 Hz. */
const POINT_MS = 120;
const UNTIL_PROMPT = until(PROMPT, 65_536);

/** What to ask `scan` for, and the words that `cal` must list: `cal'ed` alone can be set with no standard measured. */
const PARAMETERS: Record<SweptParameter, { mask: number; terms: string[]; standards: string }> = {
  reflection: {
    mask: MASK.frequency | MASK.s11 | MASK.skipDelay,
    terms: ['load', 'Es', 'Er'],
    standards: 'an open, a short and a load',
  },
  transmission: {
    mask: MASK.frequency | MASK.s21 | MASK.skipDelay | MASK.skipS21Offset,
    terms: ['Et'],
    standards: 'a through',
  },
};

/** The lines between the echo of `command` and the next prompt. */
async function ask(wire: Wire, command: string, extraMs = 0): Promise<string[]> {
  const reply = await wire.exchange(`${command}\r`, UNTIL_PROMPT, extraMs);
  const [echo, ...lines] = reply.toString('latin1').split('\r\n');
  if (echo !== command) throw garbled(command, reply);
  return lines.map((line) => line.trim()).filter((line) => line !== '');
}

/** `scan` measures afresh; `data` would give whatever is in memory. Each row is hertz, real part, imaginary part. */
async function scan(wire: Wire, frequencyHz: readonly number[], mask: number): Promise<number[][]> {
  const count = frequencyHz.length;
  const command = `scan ${frequencyHz[0]} ${frequencyHz[count - 1]} ${count} ${mask}`;
  const lines = await ask(wire, command, count * POINT_MS);
  if (lines.length === 1 && /^[a-z][ -~]*$/i.test(lines[0])) throw rejected(command, lines[0]);
  if (lines.length !== count) throw garbled(command, lines.join('\n'));
  return lines.map((line, point) => {
    const row = line.split(/\s+/).map(parseDecimal);
    const isRow = row.length === 3 && row.every((value) => value !== undefined);
    if (isRow && Math.abs(row[0] - frequencyHz[point]) <= count) return row;
    throw garbled(command, line);
  });
}

async function checkCorrection(wire: Wire, parameter: SweptParameter): Promise<void> {
  const { terms, standards } = PARAMETERS[parameter];
  const listed = (await ask(wire, 'cal')).join(' ').split(/\s+/);
  const missing = terms.filter((term) => !listed.includes(term));
  const isApplied = listed.includes(CALIBRATED);
  if (isApplied && missing.length === 0) return;
  const problem = isApplied ? `a calibration that lacks ${missing.join(', ')}` : 'no calibration applied';
  const advice = `Calibrate it over the band with ${standards}, or recall a stored calibration.`;
  throw new DeviceError('rejected', `The NanoVNA has ${problem}. ${advice}`);
}

async function sweep(
  wire: Wire,
  band: Band,
  points: number,
  parameter: SweptParameter,
  scanPoints: number,
): Promise<Reflection> {
  await checkCorrection(wire, parameter);
  const grid = Array.from(frequencyGrid(band, points), Math.round);
  const pieces = Math.ceil(points / scanPoints);
  const edge = (piece: number): number => Math.round((piece * points) / pieces);
  const rows: number[][] = [];
  for (let piece = 0; piece < pieces; piece++)
    rows.push(...(await scan(wire, grid.slice(edge(piece), edge(piece + 1)), PARAMETERS[parameter].mask)));
  const [frequencyHz, re, im] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
  return { frequencyHz, re, im };
}

async function identify(wire: Wire, settings: VnaSettings): Promise<VnaDialogue> {
  await wire.greet({ request: '\r', reply: /ch> $/, device: 'a NanoVNA-H' });
  const about = (await ask(wire, 'info')).join('\n');
  const [board] = /NanoVNA[ -~]*/.exec(about) ?? [];
  if (board === undefined) {
    throw new DeviceError('wrong-device', `${settings.port} has a shell, but its "info" names no NanoVNA.`);
  }
  const [version = ''] = await ask(wire, 'version');
  const scanPoints = /H ?4/.test(board) ? SCAN_POINTS.H4 : SCAN_POINTS.H;
  const info: VnaInfo = {
    identity: `${board} (firmware ${escapeBytes(version)})`,
    minHz: MIN_HZ,
    maxHz: Math.min(MAX_HZ, settings.maxHz ?? MAX_HZ),
    maxPoints: MAX_POINTS,
    correctedBy: 'instrument',
    calibratedBand: settings.calibratedBand ?? 'unknown',
  };
  return {
    info,
    sweep: (turn, band, points, parameter) => sweep(turn, band, points, parameter, scanPoints),
    release: async (turn) => void (await ask(turn, 'resume')),
  };
}

/** NanoVNA-H and H4, through their text shell. */
export function nanoVnaH(settings: VnaSettings): Vna {
  return linkedVna(settings, (wire) => identify(wire, settings));
}
