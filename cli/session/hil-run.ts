import { join } from 'node:path';
import { readText } from '../../controller/config/files/read-text.js';
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { unblockOutput } from '../../controller/config/host/standard-output.js';
import { parseHilPlan } from '../../controller/procedures/hil/plan.js';
import { type HilFlags, isExample, makeOutDir, prepareHil } from '../../controller/procedures/hil/prepare.js';
import type { HilResult } from '../../controller/procedures/hil/result.js';
import { REPORT_NAMES, readHilResults } from '../../controller/procedures/hil/results-file.js';
import { runHil } from '../../controller/procedures/hil/run.js';
import { RemoteTests } from '../../dashboard/client/tests.js';
import type { Job } from '../../dashboard/server/protocol/messages.js';
import { traceTo } from '../../hal/link/trace.js';
import { InputError } from '../../sim/base/input-error.js';
import { announceRehearsal } from '../options/rig.js';
import { printProgress, printResult } from '../terminal/output.js';
import { describeRun } from '../text/hil.js';
import { awaitServerJob } from './server-job.js';
import { type StationFlags, withStation } from './station-session.js';

export interface HilRunFlags extends StationFlags, HilFlags {
  readonly url?: string;
  readonly takeover?: boolean;
}

function printOutcome(flags: HilRunFlags, result: HilResult): void {
  printResult(flags, result, describeRun);
  if (!result.passed) process.exitCode = 1;
}

export async function testOwnStation(path: string, flags: HilRunFlags): Promise<void> {
  if (flags.takeover) throw new InputError('--takeover goes only with --url.');
  const { plan, rig, outDir } = await prepareHil(path, flags);
  announceRehearsal(rig);
  const dataDir = resolveDataDir(flags.dataDir);
  const session = { command: 'hil run', rig, dataDir, trace: flags.trace, evenIfFaulted: true };
  const result = await withStation(session, (station, signal) =>
    runHil(station, plan, {
      outDir,
      signal,
      trace: flags.trace ? traceTo(printProgress, 'analyser') : undefined,
      turntableTrace: flags.trace ? traceTo(printProgress, 'turntable') : undefined,
      onProgress: ({ done, total, message }) =>
        printProgress(`${String(done).padStart(String(total).length)}/${total} ${message}`),
    }),
  );
  printOutcome(flags, result);
}

/** Saves a job's files as a run here would lay them out. Only names that a run gives are taken from the server. */
async function fetchReports(server: RemoteTests, job: Job, outDir: string): Promise<HilResult> {
  if (!job.files.includes(REPORT_NAMES.json)) throw new Error(`The server wrote no results. ${job.message}`);
  const save = async (name: string, folder = ''): Promise<string> => {
    const path = join(outDir, folder, name);
    writeAtomically(path, await server.download(job, name));
    return path;
  };
  const files = {
    junit: await save(REPORT_NAMES.junit),
    report: await save(REPORT_NAMES.report),
    json: await save(REPORT_NAMES.json),
    csv: await save(REPORT_NAMES.csv),
    gainCsv: job.files.includes(REPORT_NAMES.gainCsv) ? await save(REPORT_NAMES.gainCsv) : undefined,
    touchstone: [] as string[],
  };
  for (const name of job.files) if (/^[\w-]+\.s1p$/.test(name)) files.touchstone.push(await save(name, 'touchstone'));
  return { ...readHilResults(files.json), files };
}

/** The server runs the plan on its own rig. A signal aborts the run and parks the server's array. */
export async function testOnServer(path: string, url: string, flags: HilRunFlags): Promise<void> {
  const text = isExample(path) ? undefined : readText(path);
  if (text !== undefined) parseHilPlan(text, path);
  const server = new RemoteTests(url, process.env.TCDA_TOKEN?.trim());
  const { backend } = await server.bench();
  const outDir = makeOutDir(flags.out);
  // A paused terminal must not keep a signal from parking the server's array.
  unblockOutput();
  const starting = server.startTest(text, flags.takeover).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.message.replace(/^plan(?=:)/gm, () => path),
      error.code,
    );
  });
  const following = starting.then(async (job) => {
    printProgress(`Running as job ${job.id} on the server's rig. Driving: ${backend}.`);
    let printed = 0;
    const ended = await server.followTest(job, ({ details }) => {
      for (const line of details.slice(printed)) printProgress(line);
      printed = details.length;
    });
    printOutcome(flags, await fetchReports(server, ended, outDir));
  });
  await awaitServerJob(server, starting, following);
}
