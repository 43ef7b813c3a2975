import { Command } from 'commander';
import { formatQuantity } from '../../../sim/base/units.js';
import { findPart, type PartReach, withReach } from '../../../sim/model/varactor/catalogue.js';
import { PARTS } from '../../../sim/model/varactor/parts.js';
import { formatColumns, type OutputOptions, printResult } from '../../terminal/output.js';

function row(part: PartReach): string[] {
  const known = (value: number | null, unit: string): string =>
    value === null ? 'unknown' : formatQuantity(value, unit);
  return [
    part.name,
    `${formatQuantity(part.maxF, 'F')} to ${formatQuantity(part.minF, 'F')}`,
    `${part.minV} to ${part.maxV} V`,
    `${part.ratedV} V${part.rating === 'assumed' ? ' (assumed)' : ''}`,
    known(part.resistanceOhm, 'Ω'),
    known(part.inductanceH, 'H'),
    part.curve.kind,
    part.trust,
  ];
}

function describe({ diodes }: { diodes: readonly PartReach[] }): string {
  return [
    formatColumns([['Part', 'Capacitance', 'Over', 'Rating', 'RS', 'LS', 'Curve', 'Trust'], ...diodes.map(row)]),
    "Trust: vendor = the vendor's own document; copy = a third party's copy that names it; untraced = neither.",
    diodes.map(({ name, source, caution }) => `${name}: ${source}.\n  ${caution}`).join('\n'),
  ].join('\n\n');
}

export function define(): Command {
  return new Command('diodes')
    .description('list the bundled diodes, with their sources and how far to trust them')
    .argument('[part]', 'show this one alone')
    .action((part: string | undefined, options: OutputOptions) => {
      printResult(options, { diodes: (part === undefined ? PARTS : [findPart(part)]).map(withReach) }, describe);
    });
}
