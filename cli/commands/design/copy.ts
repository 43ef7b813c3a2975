import { Command } from 'commander';
import { copyBundledDesign } from '../../../controller/config/design/locate.js';
import { type OutputOptions, printResult } from '../../terminal/output.js';

export function define(): Command {
  return new Command('copy')
    .description('copy a bundled design to a file of your own')
    .argument('<name>', 'a bundled design')
    .argument('<file>', 'where to write it: .yaml or .json')
    .option('--force', 'replace the file if it exists')
    .action((name: string, file: string, options: OutputOptions & { force?: boolean }) => {
      printResult(
        options,
        copyBundledDesign(name, file, options.force),
        () => `Wrote ${file}. After editing it, check it with: tcda table verify --design ${file}`,
      );
    });
}
