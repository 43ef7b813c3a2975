import { unblockOutput } from '../../controller/config/host/standard-output.js';
import { backendOf } from '../../controller/config/rig/rig.js';
import { compileProgram, type Program } from '../../controller/procedures/programs/compile.js';
import { describeProgram, describeProgress } from '../../controller/procedures/programs/describe.js';
import { loadProgram } from '../../controller/procedures/programs/load.js';
import { runProgram } from '../../controller/procedures/programs/runner.js';
import type { ProgramStatus } from '../../controller/procedures/programs/status.js';
import { RemotePrograms } from '../../dashboard/client/programs.js';
import { InputError } from '../../sim/base/input-error.js';
import { readRigFlags } from '../options/rig.js';
import { printProgress, printResult } from '../terminal/output.js';
import { safetyPrinter } from '../terminal/safety-notices.js';
import { progressPrinter, takeTypedActions } from './scan-terminal.js';
import { awaitServerJob } from './server-job.js';
import { type StationFlags, withStation } from './station-session.js';

export interface ScanFlags extends StationFlags {
  readonly url?: string;
  readonly takeover?: boolean;
  readonly check?: boolean;
  readonly interactive?: boolean;
  readonly failOnLate?: boolean;
}

function printChecked(flags: ScanFlags, program: Program): void {
  printResult(flags, program, describeProgram);
}

function printOutcome(flags: ScanFlags, status: ProgramStatus): void {
  printResult(flags, status, describeProgress);
  if (status.state !== 'finished' || (flags.failOnLate && status.late + status.skipped > 0)) process.exitCode = 1;
}

/** Checks the program before any port is opened, and parks however it ends. */
export async function scanOwnStation(file: string, flags: ScanFlags): Promise<void> {
  if (flags.takeover) throw new InputError('--takeover goes only with --url.');
  const { spec, source } = loadProgram(file);
  const { rig, dataDir } = await readRigFlags(flags);
  if (flags.interactive && rig.beamformer?.driver === 'prompt') {
    throw new InputError('--interactive needs standard input, which the rig\'s "prompt" beamformer reads.');
  }
  const { maxScanDeg, band } = rig.design;
  const program = compileProgram(spec, { mounting: rig.mounting, maxScanDeg, band }, source);
  if (flags.check) return printChecked(flags, program);
  printProgress(`${describeProgram(program)} Driving: ${backendOf(rig)}.`);
  await withStation({ command: 'scan', rig, dataDir, trace: flags.trace }, async ({ controller }, signal) => {
    signal.throwIfAborted();
    const run = runProgram(controller, program, 'scan');
    signal.addEventListener('abort', () => run.abort('Interrupted.'));
    run.subscribe(progressPrinter());
    const stopTyping = flags.interactive ? takeTypedActions((action) => run[action]()) : undefined;
    printOutcome(flags, await run.finished.finally(stopTyping));
  });
}

/** The server times the program. It is checked here first, where a mistake has a file and a line. */
export async function scanOnServer(file: string, url: string, flags: ScanFlags): Promise<void> {
  const { spec, source } = loadProgram(file);
  const server = new RemotePrograms(url, process.env.TCDA_TOKEN?.trim());
  const bench = await server.bench();
  const program = compileProgram(spec, bench, source);
  if (flags.check) return printChecked(flags, program);
  // A paused terminal must not keep a signal from parking the server's array.
  unblockOutput();
  printProgress(`${describeProgram(program)} Driving: ${bench.backend}.`);
  const starting = server.start(spec, flags.takeover);
  const following = starting.then(async (job) => {
    const stopTyping = flags.interactive ? takeTypedActions((action) => server.steer(job, action)) : undefined;
    printOutcome(flags, await server.follow(job, progressPrinter(), safetyPrinter(printProgress)).finally(stopTyping));
  });
  await awaitServerJob(server, starting, following);
}
