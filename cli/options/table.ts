import type { Command } from 'commander';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import type { TableRequest } from '../../controller/planning/table/select.js';
import { STEP_RANGE_DEG } from '../../controller/planning/table/table.js';
import { type OutputOptions, printProgress } from '../terminal/output.js';
import { countOption, powerOption, quantityOption } from './quantity.js';

export interface TableOptions extends OutputOptions {
  readonly design?: string;
  readonly rig?: string;
  readonly emulate?: boolean;
  readonly band?: string;
  readonly power?: number;
  readonly step?: number;
  readonly threads?: number;
  readonly dataDir?: string;
}

const PROGRESS_INTERVAL_MS = 1000;

/** Adds the options by which every `table` command is told which table is meant. */
export function withTableOptions(command: Command): Command {
  return command
    .option('--design <name|file>', "the design (default: the table file's own, or wide70)")
    .option('--rig <file>', "take a rig's design, with its limits and its active calibration")
    .option('--emulate', "with --rig, take the calibration of the rig's rehearsal")
    .option('--band <low:high>', "tune for this part of the design's band, such as 2.4GHz:2.5GHz")
    .addOption(powerOption())
    .option('--step <degrees>', 'step in θ and φ (default: 1)', quantityOption('--step', 'deg', ...STEP_RANGE_DEG))
    .option(
      '--threads <count>',
      'worker threads (default: at most one a core, up to 8)',
      countOption('--threads', 1, 64),
    )
    .option('--data-dir <dir>', 'the data folder (default: TCDA_DATA_DIR, or ~/.tcda)');
}

/** Prints a count of angles at the start, and then once a second. */
export function angleProgress(doing: string): (done: number, total: number) => void {
  let dueMs = 0;
  return (done, total) => {
    if (performance.now() < dueMs) return;
    dueMs = performance.now() + PROGRESS_INTERVAL_MS;
    printProgress(`${doing}: ${done} of ${total} angles`);
  };
}

export function tableRequest({
  design,
  rig,
  emulate,
  band,
  power,
  step,
  threads,
  dataDir,
}: TableOptions): TableRequest {
  return {
    ...{ design, rig, emulate, band, threads },
    powerDbm: power,
    stepDeg: step,
    dataDir: resolveDataDir(dataDir),
    onProgress: angleProgress('Building the table'),
    onNotice: printProgress,
  };
}
