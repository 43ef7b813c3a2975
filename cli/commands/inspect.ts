import { Command, Option } from 'commander';
import { type InspectOptions, inspectFile } from '../../controller/procedures/inspect/inspect.js';
import { FILE_KINDS } from '../../controller/procedures/inspect/kind.js';
import { type OutputOptions, printResult } from '../terminal/output.js';
import { describeInspection } from '../text/inspection.js';

export function define(): Command {
  return new Command('inspect')
    .description('say what a file holds, as the controller understands it')
    .argument('<file>', 'RF data, a diode model, a track, or any file of tcda-controller')
    .addOption(new Option('--as <kind>', 'read the file as this kind').choices(FILE_KINDS))
    .option('--part <name>', 'only this part of a SPICE library, column of a C–V table, or satellite of a TLE file')
    .option('--site <north,east,metres>', 'for a TLE, where the array stands, such as 48.1,11.6,520')
    .option('--from <time>', 'for a TLE, show the first pass after this, such as 2030-01-31T12:00:00Z')
    .action(async (file: string, options: InspectOptions & OutputOptions) => {
      const inspection = await inspectFile(file, options);
      printResult(options, inspection, () => `${file}: ${inspection.kind} file\n${describeInspection(inspection)}`);
    });
}
