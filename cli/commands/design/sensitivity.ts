import { Command } from 'commander';
import { loadDesign } from '../../../controller/config/design/load.js';
import { describeSensitivity } from '../../../controller/planning/design-search/describe.js';
import { findSensitivity } from '../../../controller/planning/design-search/sensitivity.js';
import { checkTolerance, DEFAULT_TOLERANCE, parseTolerance, type Tolerance } from '../../../sim/synthesis/tolerance.js';
import { noRoomInCone } from '../../../sim/tuning/cone-room.js';
import { countOption, powerOption } from '../../options/quantity.js';
import { type OutputOptions, printProgress, printResult } from '../../terminal/output.js';

interface SensitivityFlags extends OutputOptions {
  readonly tolerance?: Tolerance;
  readonly power?: number;
  readonly threads?: number;
}

async function run(name: string, options: SensitivityFlags): Promise<void> {
  const { tolerance, threads } = options;
  const loaded = loadDesign(name);
  const design = { ...loaded, powerDbm: options.power ?? loaded.powerDbm };
  if (tolerance) checkTolerance(design, tolerance);
  const refusal = noRoomInCone(design);
  if (refusal) throw refusal;
  const onProgress = (done: number, total: number): void => {
    if (design.model.kind !== 'circuit') printProgress(`${done} of ${total} cases retuned`);
  };
  const sensitivity = await findSensitivity(design, tolerance ?? DEFAULT_TOLERANCE, { threads, onProgress });
  printResult(options, { design: design.name, ...sensitivity }, () => describeSensitivity(design, sensitivity));
  if (tolerance && !sensitivity.passed) process.exitCode = 1;
}

export function define(): Command {
  return new Command('sensitivity')
    .description('predict what errors of etching, height, permittivity and strays cost, after retuning')
    .argument('<design>', 'a bundled name or a design file')
    .option(
      '--tolerance <list>',
      'these alone, and exit 1 if one breaks a limit (default: etchM=0.05mm,heightM=0.2mm,eps=0.05,strayF=10fF,strayH=0.3nH)',
      parseTolerance,
    )
    .addOption(powerOption())
    .option('--threads <n>', 'worker threads (default: one for each core)', countOption('--threads', 1, 64))
    .action(run);
}
