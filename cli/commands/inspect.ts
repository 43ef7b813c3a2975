import { Command, Option } from 'commander';
import { FILE_KINDS, type InspectOptions, inspectFile } from '../../controller/inspect/inspect.js';
import { formatColumns, type OutputOptions, printResult } from '../output.js';

export function define(): Command {
  return new Command('inspect')
    .description('say what a file holds, as it was understood')
    .argument('<file>', 'a Touchstone, C–V, SPICE, track, program, design, rig, table or calibration file')
    .addOption(new Option('--as <kind>', 'read it as this kind').choices(FILE_KINDS))
    .option('--part <name>', 'only this part of a SPICE library, or this column of a C–V table')
    .action(async (file: string, options: InspectOptions & OutputOptions) => {
      const { kind, facts, rows } = await inspectFile(file, options);
      printResult(options, { kind, ...facts }, () => formatColumns([['Kind', kind], ...rows]));
    });
}
