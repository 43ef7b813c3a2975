import { Command, Option } from 'commander';
import { type InspectOptions, inspectFile } from '../../controller/procedures/inspect/inspect.js';
import { FILE_KINDS } from '../../controller/procedures/inspect/kind.js';
import { type OutputOptions, printResult } from '../terminal/output.js';
import { describeInspection } from '../text/inspection.js';

export function define(): Command {
  return new Command('inspect')
    .description('say what a file holds, as the controller understands it')
    .argument('<file>', 'RF data, a diode model, or any file of tcda-controller')
    .addOption(new Option('--as <kind>', 'read the file as this kind').choices(FILE_KINDS))
    .option('--part <name>', 'only this part of a SPICE library, or this column of a C–V table')
    .action(async (file: string, options: InspectOptions & OutputOptions) => {
      const inspection = await inspectFile(file, options);
      printResult(options, inspection, () => `${file}: ${inspection.kind} file\n${describeInspection(inspection)}`);
    });
}
