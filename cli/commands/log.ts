import { Readable } from 'node:stream';
import { buffer, text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { Command } from 'commander';
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { runAsCsv } from '../../controller/procedures/run-log/csv.js';
import { findRun, listRuns } from '../../controller/procedures/run-log/reader.js';
import { formatQuantity } from '../../sim/base/units.js';
import { formatColumns, type OutputOptions, printProgress, printResult } from '../terminal/output.js';

interface LogFlags extends OutputOptions {
  readonly dataDir?: string;
  readonly out?: string;
}

const DATA_DIR = ['--data-dir <dir>', 'the data folder (default: TCDA_DATA_DIR, or ~/.tcda)'] as const;

async function list(options: LogFlags): Promise<void> {
  const dataDir = resolveDataDir(options.dataDir);
  const result = await listRuns(dataDir);
  result.unreadable.forEach(printProgress);
  const rows = result.runs.map((run) => [
    run.id,
    run.command,
    run.design,
    run.backend,
    run.lastWriteAt,
    formatQuantity(run.bytes, 'B'),
  ]);
  printResult(options, result, () =>
    rows.length === 0
      ? `No run is logged in ${dataDir}.`
      : formatColumns([['run', 'command', 'design', 'backend', 'last write', 'size'], ...rows]),
  );
}

async function exportRun(id: string | undefined, options: LogFlags): Promise<void> {
  const run = await findRun(resolveDataDir(options.dataDir), id);
  const csv = Readable.from(runAsCsv(run));
  if (options.out) {
    writeAtomically(options.out, await buffer(csv));
    printResult(options, { run: run.id, out: options.out }, ({ run, out }) => `Wrote run ${run} to ${out}.`);
  } else if (options.json) printResult(options, { run: run.id, csv: await text(csv) }, ({ csv }) => csv);
  else await pipeline(csv, process.stdout, { end: false });
}

export function define(): Command {
  const log = new Command('log').description('list and export the run log');
  log
    .command('list', { isDefault: true })
    .description('list the logged runs, newest first')
    .option(...DATA_DIR)
    .action(list);
  log
    .command('export')
    .description('write a run as CSV')
    .argument('[run]', 'an id from `tcda log list` (default: the newest)')
    .option('--out <file>', 'where to write it (default: standard output)')
    .option(...DATA_DIR)
    .action(exportRun);
  return log;
}
