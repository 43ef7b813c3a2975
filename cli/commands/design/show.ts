import { Command } from 'commander';
import { loadDesign } from '../../../controller/config/design/load.js';
import { summariseDesign } from '../../../controller/config/design/summary.js';
import { writeAtomically } from '../../../controller/config/files/write-atomically.js';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { cellDrawing, NOT_DRAWN } from '../../../sim/geometry/drawing.js';
import { type OutputOptions, printProgress, printResult } from '../../terminal/output.js';
import { describeDesign } from '../../text/design.js';

/** Keeps a slip of the arguments from writing the drawing over a design. */
function svgPath(given: string): string {
  if (/\.svg$/i.test(given)) return given;
  throw new InputError(`--svg needs a file name that ends in .svg; got ${quote(given)}.`);
}

function run(nameOrPath: string, options: OutputOptions & { readonly svg?: string }): void {
  const design = loadDesign(nameOrPath);
  const { kind } = design.model;
  const notes: string[] = kind === 'circuit' ? [NOT_DRAWN.circuit] : [];
  if (options.svg !== undefined) {
    writeAtomically(options.svg, cellDrawing(design));
    printProgress(`Wrote ${options.svg}`);
  } else if (kind === 'geometry') notes.push('To draw the cell with its dimensions, add --svg cell.svg.');
  printResult(options, summariseDesign(design), (summary) => [describeDesign(summary), ...notes].join('\n\n'));
}

export function define(): Command {
  return new Command('show')
    .description(
      'check a design and show its values, its diodes, the design rules and its place against the fundamental limits',
    )
    .argument('<design>', 'a bundled name or a design file')
    .option('--svg <file.svg>', 'also draw the cell of a geometry design, with its dimensions', svgPath)
    .action(run);
}
