import type { Command } from 'commander';
import { unblockOutput } from '../../controller/config/host/standard-output.js';
import type { Rig } from '../../controller/config/rig/rig.js';
import { closeBeforeExit } from '../../controller/station/shutdown.js';
import { openStation, type Station } from '../../controller/station/station.js';
import { traceTo } from '../../hal/link/trace.js';
import { messageOf } from '../../sim/base/input-error.js';
import { addRigFlags, type RigFlags } from '../options/rig.js';
import { printProgress } from '../terminal/output.js';
import { promptAtTerminal } from '../terminal/prompt.js';
import { printSafetyNotices } from '../terminal/safety-notices.js';

/** How long an interrupted command may take to save its work, once the array is parked. */
const GRACE_MS = 2000;

export interface StationFlags extends RigFlags {
  readonly trace?: boolean;
}

export function addStationFlags(command: Command): Command {
  return addRigFlags(command).option('--trace', 'log every byte on the wire to standard error');
}

/** Opens a station that reports on standard error. From here on, no output can block the process. */
export async function openReportingStation(
  bench: { rig: Rig; dataDir: string },
  flags: Pick<StationFlags, 'trace'>,
): Promise<Station> {
  unblockOutput();
  const station = await openStation({
    ...bench,
    trace: flags.trace ? (name) => traceTo(printProgress, name) : undefined,
    onNotice: printProgress,
    prompt: promptAtTerminal,
  });
  printSafetyNotices(station.controller, printProgress);
  return station;
}

export interface StationSession {
  /** Names the command in the run log. */
  readonly command: string;
  readonly rig: Rig;
  readonly dataDir: string;
  readonly trace?: boolean;
  /** Starts the work although the array could not be parked, for work that reports faults itself. */
  readonly evenIfFaulted?: boolean;
}

/**
 * Runs `work` on a parked station, with a run log. The array is parked afterwards, and also on a signal or an
 * uncaught error; those abort `signal` first and give `work` a moment to save what it has.
 */
export async function withStation<Result>(
  session: StationSession,
  work: (station: Station, signal: AbortSignal) => Promise<Result>,
): Promise<Result> {
  const { openRunLog } = await import('../../controller/procedures/run-log/run-log.js');
  const station = await openReportingStation(session, session);
  const log = openRunLog(station, {
    command: session.command,
    onTrouble: (trouble) => trouble && printProgress(trouble),
  });
  const interruption = new AbortController();
  const close = (): Promise<void> => station.close().finally(() => log.close());
  const release = closeBeforeExit(
    async () => {
      interruption.abort(new Error('Interrupted.'));
      try {
        await close();
      } finally {
        await Promise.race([working.catch(() => undefined), new Promise((resolve) => setTimeout(resolve, GRACE_MS))]);
      }
    },
    { report: printProgress },
  );
  const parked = station.controller.park(session.command).catch((error: unknown) => {
    if (!session.evenIfFaulted) throw error;
  });
  const working = parked.then(() => work(station, interruption.signal));
  try {
    return await working;
  } finally {
    // A park that cannot be confirmed is reported, but must not hide the result or the error that led to it.
    await close().catch((error: unknown) => {
      printProgress(messageOf(error));
      process.exitCode = 1;
    });
    release();
  }
}
