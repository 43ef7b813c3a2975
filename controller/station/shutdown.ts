import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../sim/base/input-error.js';
import { outputWritten, printNotice } from '../config/host/standard-output.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT', 'SIGBREAK'] as const;

/** How long the last words may wait for a paused terminal. */
const OUTPUT_WAIT_MS = 1000;
const DISK_WAIT_MS = 3000;

function isWaitingForDisk(): boolean {
  return process.getActiveResourcesInfo().some((kind) => kind.startsWith('FSReq'));
}

/** `process.exit` waits for every file operation, for ever if a disk has stalled. Only a kill gets past that. */
async function exit(code: number): Promise<void> {
  await outputWritten(OUTPUT_WAIT_MS);
  const endMs = performance.now() + DISK_WAIT_MS;
  while (isWaitingForDisk()) {
    if (performance.now() > endMs) process.kill(process.pid, 'SIGKILL');
    await sleep(5);
  }
  process.exit(code);
}

/** Options of `closeBeforeExit`. */
export interface ShutdownOptions {
  /** Takes progress and failures, a line at a time. */
  readonly report?: (line: string) => void;
  /** Whether a signal is the normal way to end, as for a server. If not, the exit code is 128 + the signal's number. */
  readonly signalIsSuccess?: boolean;
}

/**
 * Makes a signal or an uncaught error run `close`, which should park the array, before the process exits. Further
 * signals do not cut the park short. The exit code is 1 after an error, or if `close` fails.
 * @returns A function that takes the handlers off again.
 */
export function closeBeforeExit(close: () => Promise<void>, options: ShutdownOptions = {}): () => void {
  const { report = printNotice, signalIsSuccess = false } = options;
  let closing: Promise<void> | undefined;
  const finish = (code: number): void => {
    closing ??= Promise.resolve()
      .then(close)
      .then(
        () => exit(code),
        (error: unknown) => {
          report(messageOf(error));
          return exit(1);
        },
      );
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    finish(signalIsSuccess ? 0 : 128 + constants.signals[signal]);
    report(`${signal}: parking the array before exit.`);
  };
  const onError = (error: unknown): void => {
    // Reporting can fail too, once the terminal has gone; that must not come round again.
    if (closing) return;
    finish(1);
    report(`Parking the array after an unexpected error: ${error instanceof Error ? error.stack : error}`);
  };
  for (const signal of SIGNALS) process.on(signal, onSignal);
  process.on('uncaughtException', onError);
  return () => {
    if (closing) return;
    for (const signal of SIGNALS) process.off(signal, onSignal);
    process.off('uncaughtException', onError);
  };
}
