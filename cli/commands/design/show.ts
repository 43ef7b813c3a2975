import { Command } from 'commander';
import { loadDesign } from '../../../controller/config/design/load.js';
import { summariseDesign } from '../../../controller/config/design/summary.js';
import { type OutputOptions, printResult } from '../../terminal/output.js';
import { describeDesign } from '../../text/design.js';

export function define(): Command {
  return new Command('show')
    .description(
      'check a design and show its values, its diodes, the design rules and its place against the fundamental limits',
    )
    .argument('<design>', 'a bundled name or a design file')
    .action((design: string, options: OutputOptions) => {
      printResult(options, summariseDesign(loadDesign(design)), describeDesign);
    });
}
