import { Command, Option } from 'commander';
import { loadDesign } from '../../../controller/config/design/load.js';
import { type DesignSweep, sweepDesign } from '../../../controller/planning/design-sweep.js';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { formatQuantity, parseQuantity } from '../../../sim/base/units.js';
import type { Polarisation } from '../../../sim/model/group.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { formatDirection } from '../../../sim/scan/direction.js';
import { formatColumns, type OutputOptions, printProgress, printResult } from '../../terminal/output.js';
import { describeFigures } from '../../text/prediction.js';

interface SweepFlags extends OutputOptions {
  readonly theta: number;
  readonly phi: number;
  readonly bias?: Bias;
  readonly frequencies?: number[];
  readonly polarisation?: Polarisation;
}

/** A group's name starts with a letter, so a comma before a digit is a decimal comma. */
function parseBias(given: string, earlier: Bias = {}): Bias {
  const bias = new Map(Object.entries(earlier));
  for (const item of given.split(/,(?!\d)/).filter((text) => text.trim() !== '')) {
    const [name, volts, ...rest] = item.split('=').map((text) => text.trim());
    if (!name || volts === undefined || rest.length > 0) {
      throw new InputError(`--bias is a list of GROUP=VOLTS, such as coupling=4V,layer=2V; got ${quote(item)}.`);
    }
    if (bias.has(name)) throw new InputError(`--bias gives ${quote(name)} twice.`);
    bias.set(name, parseQuantity(volts, 'V', `The bias of ${quote(name)}`));
  }
  return Object.fromEntries(bias);
}

function parseFrequencies(given: string, earlier: number[] = []): number[] {
  const items = given.replace(/,\s*$/, '').split(',');
  return [...earlier, ...items.map((item) => parseQuantity(item, 'Hz', 'Each of --frequencies'))];
}

function describeSweep(result: DesignSweep): string {
  const { design, tuning, polarisations, frequencyHz, vswr, efficiency, coPolarEfficiency } = result;
  const bias = Object.entries(tuning).map(([name, { diodeV }]) => `${name} at ${formatQuantity(diodeV, 'V')}`);
  const side = polarisations.length > 1 ? 'the worse of both polarisations' : `polarisation ${polarisations[0]}`;
  const rows = frequencyHz.map((hz, i) => [
    String(Number((hz / 1e9).toPrecision(7))),
    vswr[i].toFixed(3),
    efficiency[i].toFixed(3),
    ...(coPolarEfficiency ? [coPolarEfficiency[i].toFixed(3)] : []),
  ]);
  return [
    [`Design ${design}`, formatDirection(result), ...bias, side].join(', '),
    '',
    formatColumns([['GHz', 'VSWR', 'Efficiency', ...(coPolarEfficiency ? ['Co-polar'] : [])], ...rows]),
    '',
    ...describeFigures(result, result.rf),
  ].join('\n');
}

export function define(): Command {
  return new Command('sweep')
    .description('predict VSWR and efficiency against frequency, at a bias that you choose; touches no device')
    .argument('<design>', 'a bundled name or a design file')
    .option('--theta <deg>', 'angle from broadside', (given) => parseQuantity(given, 'deg', '--theta'), 0)
    .option('--phi <deg>', 'angle from the dipole axis', (given) => parseQuantity(given, 'deg', '--phi'), 0)
    .option('--bias <list>', 'volts across one diode, for every group: coupling=4V,layer=2V', parseBias)
    .option('--frequencies <list>', "such as 1GHz,2GHz (default: across the design's band)", parseFrequencies)
    .addOption(new Option('--polarisation <axis>', 'which dipoles (default: the worse)').choices(['x', 'y']))
    .action((design: string, flags: SweepFlags) => {
      const result = sweepDesign(loadDesign(design), {
        thetaDeg: flags.theta,
        phiDeg: flags.phi,
        bias: flags.bias ?? {},
        frequencyHz: flags.frequencies,
        polarisation: flags.polarisation,
      });
      result.warnings.forEach(printProgress);
      printResult(flags, result, describeSweep);
    });
}
