import { Command, Option } from 'commander';
import { loadDesign } from '../../../controller/config/design/load.js';
import { writeAtomically } from '../../../controller/config/files/write-atomically.js';
import { parseQuantity } from '../../../sim/base/units.js';
import { spiceNetlist } from '../../../sim/circuit/netlist.js';
import { type Polarisation, tuningFor } from '../../../sim/model/group.js';
import { checkBand, SWEEP_POINTS } from '../../../sim/scan/band.js';
import { checkDirection } from '../../../sim/scan/direction.js';
import { solveBias } from '../../../sim/tuning/tune.js';
import { countOption, powerOption } from '../../options/quantity.js';
import { type OutputOptions, printResult } from '../../terminal/output.js';

interface NetlistFlags extends OutputOptions {
  readonly theta: number;
  readonly phi: number;
  readonly band?: string;
  readonly power?: number;
  readonly points: number;
  readonly polarisation: Polarisation;
  readonly out?: string;
}

function run(nameOrPath: string, options: NetlistFlags): void {
  const { theta, phi, points, polarisation, out } = options;
  const loaded = loadDesign(nameOrPath);
  const design = { ...loaded, powerDbm: options.power ?? loaded.powerDbm };
  const direction = checkDirection({ thetaDeg: theta, phiDeg: phi }, design.maxScanDeg);
  const band = checkBand(options.band ?? design.band, design.band);
  const tuning = tuningFor(design, solveBias(design, direction, band));
  const netlist = spiceNetlist(design, direction, tuning, { band, points, polarisation });
  if (out !== undefined) writeAtomically(out, netlist);
  printResult(options, { ...direction, band, polarisation, tuning, netlist, out }, () =>
    out === undefined ? netlist.trimEnd() : `Wrote ${out}. Simulate it with ngspice -b.`,
  );
}

export function define(): Command {
  return new Command('netlist')
    .description("a design's circuit, tuned for one direction, as a SPICE netlist")
    .argument('<design>', 'a bundled design or a file')
    .option('--theta <deg>', 'angle from broadside', (given) => parseQuantity(given, 'deg', '--theta'), 0)
    .option('--phi <deg>', 'angle from the dipole axis', (given) => parseQuantity(given, 'deg', '--phi'), 0)
    .option('--band <low:high>', "tune for and sweep this part of the design's band")
    .addOption(powerOption())
    .option('--points <count>', 'frequencies in the sweep', countOption('--points', 3, 100_001), SWEEP_POINTS)
    .addOption(new Option('--polarisation <axis>', 'which dipoles').choices(['x', 'y']).default('x'))
    .option('--out <file>', 'write here, not to standard output')
    .action(run);
}
