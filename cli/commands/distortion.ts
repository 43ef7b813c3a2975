import { Command, Option } from 'commander';
import { readHarmonics } from '../../controller/config/design/read-harmonics.js';
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import { formatQuantity, parseQuantity } from '../../sim/base/units.js';
import { type Distortion, predictDistortion } from '../../sim/distortion/distortion.js';
import { distortionRows } from '../../sim/distortion/distortion-rows.js';
import { formatCsv } from '../../sim/formats/csv-writer.js';
import type { Polarisation } from '../../sim/model/group.js';
import type { Tuning } from '../../sim/model/tuning-state.js';
import { formatPower } from '../../sim/prediction/rf-power.js';
import { formatBand } from '../../sim/scan/band.js';
import { formatDirection } from '../../sim/scan/direction.js';
import { addPlanFlags, type PlanFlags, readPlanFlags } from '../options/plan.js';
import { formatColumns, printProgress, printResult } from '../terminal/output.js';

interface DistortionFlags extends PlanFlags {
  readonly frequency?: number;
  readonly spacing?: number;
  readonly polarisation?: Polarisation;
  readonly out?: string;
}

function describeDistortion(result: Distortion & { readonly tuning: Tuning }, designName: string): string {
  const { frequencyHz, worst, powerDbm, polarisation, tuning } = result;
  const isBand = frequencyHz.length > 1;
  const carriers = isBand
    ? formatBand({ lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] })
    : formatQuantity(frequencyHz[0], 'Hz');
  const row = (label: string, name: keyof typeof worst, text: (value: number, at: number) => string): string[] => {
    const found = worst[name];
    if (!found) return [label, 'beyond the model'];
    const where = `at ${formatQuantity(found.frequencyHz, 'Hz')}${result[name].includes(null) ? ', of part of the band' : ''}`;
    return [label, text(found.value, frequencyHz.indexOf(found.frequencyHz)), isBand ? where : ''];
  };
  const bias = Object.entries(tuning).map(([name, { diodeV }]) => `${name} at ${diodeV.toFixed(3)} V`);
  return [
    `${formatDirection(result)}, ${carriers}, ${polarisation} polarisation, design ${designName}, ${bias.join(', ')}\n` +
      `Predicted for ${formatPower(powerDbm)} at each element${isBand ? ', each at its worst carrier' : ''}`,
    formatColumns([
      row('Second harmonic', 'secondHarmonicDbc', (level) => `${level.toFixed(1)} dBc`),
      row('Third harmonic', 'thirdHarmonicDbc', (level) => `${level.toFixed(1)} dBc`),
      row('Input third-order intercept', 'inputIp3Dbm', (level) => `${level.toFixed(1)} dBm`),
      row(
        'Shift in VSWR',
        'vswrShift',
        (shift, at) => `${shift < 0 ? '' : '+'}${shift.toFixed(3)} from ${result.vswr[at].toFixed(3)}`,
      ),
      row('Expansion holds to', 'validToDbm', (level) => `${(Math.floor(10 * level) / 10).toFixed(1)} dBm`),
    ]),
    ...result.warnings,
  ].join('\n\n');
}

export function define(): Command {
  const hertz = (flag: string) => (given: string) => parseQuantity(given, 'Hz', flag);
  return addPlanFlags(
    new Command('distortion').description(
      'print the predicted harmonics, third-order intercept and shift in VSWR at a power; touches no device',
    ),
  )
    .option(
      '--frequency <hz>',
      'one carrier, such as 2.45GHz (default: the worst across the band)',
      hertz('--frequency'),
    )
    .option('--spacing <hz>', "between the intercept's two tones (default: close together)", hertz('--spacing'))
    .addOption(new Option('--polarisation <axis>', 'of a dual-polarised design (default: x)').choices(['x', 'y']))
    .option('--out <file.csv>', 'also write the figures at every carrier')
    .action(async (flags: DistortionFlags) => {
      const { design, plan } = await readPlanFlags(flags);
      const { frequency, spacing: spacingHz, polarisation } = flags;
      const band = frequency === undefined ? plan.band : { lowHz: frequency, highHz: frequency };
      const distortion = predictDistortion(readHarmonics(design), { ...plan, band, spacingHz, polarisation });
      if (flags.out !== undefined) {
        writeAtomically(flags.out, formatCsv(distortionRows(distortion)));
        printProgress(`Wrote ${flags.out}`);
      }
      printResult(flags, { ...distortion, tuning: plan.tuning }, (result) => describeDistortion(result, design.name));
    });
}
