import { Command, Option } from 'commander';
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import { formatQuantity, parseQuantity } from '../../sim/base/units.js';
import { type Beam, beamPattern, FLOOR_DB } from '../../sim/beam/beam.js';
import { cutRows, delayRows } from '../../sim/beam/beam-rows.js';
import { describeHalfDelay, type HalfDelay } from '../../sim/beam/half-delay.js';
import type { ArrayGeometry } from '../../sim/beam/pattern.js';
import { type CsvCell, formatCsv } from '../../sim/formats/csv-writer.js';
import type { Polarisation } from '../../sim/model/group.js';
import { addPlanFlags, type PlanFlags, readPlanFlags } from '../options/plan.js';
import { formatColumns, printProgress, printResult } from '../terminal/output.js';

interface PatternFlags extends PlanFlags {
  readonly frequency?: number;
  readonly polarisation?: Polarisation;
  readonly out?: string;
  readonly delays?: string;
}

interface Pattern extends Beam {
  readonly array: ArrayGeometry;
  readonly delaysS: readonly (readonly number[])[];
  readonly halfDelayS?: HalfDelay;
}

/** Wider tables do not fit a terminal. */
const MAX_PRINTED_SIDE = 12;

function describeCrossPol(levelDb: number | null): string {
  if (levelDb === null) return 'not in an imported model';
  return levelDb === FLOOR_DB ? 'none' : `${levelDb.toFixed(1)} dB`;
}

function describeDelays({ array, delaysS }: Pattern): string {
  if (Math.max(array.rows, array.columns) > MAX_PRINTED_SIDE) {
    return `For the ${array.rows * array.columns} steering delays, give --delays FILE.csv or --json.`;
  }
  const line = (heading: string, cells: string[]): string[] => [heading, ...cells.map((cell) => cell.padStart(6))];
  const picoseconds = (delayS: number): string => (delayS * 1e12).toFixed(1);
  const headings = delaysS[0].map((_, column) => `col ${column + 1}`);
  const rows = delaysS.map((delays, row) => line(`row ${row + 1}`, delays.map(picoseconds))).reverse();
  return `Steering delays in ps, seen from in front (+x right, +y up):\n${formatColumns([line('', headings), ...rows])}`;
}

function describePattern(pattern: Pattern, designName: string): string {
  const { thetaDeg, phiDeg, array, beamwidthDeg, gratingOnsetHz } = pattern;
  const onset = gratingOnsetHz === null ? '' : ` (from ${formatQuantity(gratingOnsetHz, 'Hz')} up)`;
  return [
    `θ = ${Number(thetaDeg.toFixed(4))}°, φ = ${Number(phiDeg.toFixed(4))}°, ${formatQuantity(pattern.frequencyHz, 'Hz')}, ` +
      `${pattern.polarisation} polarisation, design ${designName}\n` +
      `Predicted for ${array.rows} × ${array.columns} elements at ${formatQuantity(array.pitchM, 'm')}, with equal weights`,
    formatColumns([
      ['Realised gain', `${pattern.realisedGainDbi.toFixed(2)} dBi`],
      ['Aperture limit', `${pattern.apertureLimitDbi.toFixed(2)} dBi`],
      ['Efficiency', pattern.efficiency.toFixed(3)],
      ...(pattern.coPolarEfficiency === null ? [] : [['Co-polar efficiency', pattern.coPolarEfficiency.toFixed(3)]]),
      ['Cross-polarisation', describeCrossPol(pattern.crossPolDb)],
      ['Peak at θ', `${pattern.peakThetaDeg.toFixed(1)}°`],
      ['Half-power width', beamwidthDeg === null ? 'past the end of the cut' : `${beamwidthDeg.toFixed(1)}°`],
      ['Grating lobes', `${pattern.gratingLobes.length || 'none'}${onset}`],
    ]),
    ...pattern.warnings,
    describeDelays(pattern),
    describeHalfDelay(pattern.halfDelayS),
  ].join('\n\n');
}

function writeCsv(path: string | undefined, rows: CsvCell[][]): void {
  if (path === undefined) return;
  writeAtomically(path, formatCsv(rows));
  printProgress(`Wrote ${path}`);
}

export function define(): Command {
  return addPlanFlags(
    new Command('pattern').description('print the predicted beam and the steering delays; touches no device'),
  )
    .option('--frequency <hz>', 'such as 2.45GHz (default: the middle of the band)', (given) =>
      parseQuantity(given, 'Hz', '--frequency'),
    )
    .addOption(new Option('--polarisation <axis>', 'of a dual-polarised design (default: x)').choices(['x', 'y']))
    .option('--out <file.csv>', 'also write the gain in the scan plane')
    .option('--delays <file.csv>', "also write each element's steering delay")
    .action(async (flags: PatternFlags) => {
      const { rig, design, plan } = await readPlanFlags(flags);
      const { frequency: frequencyHz = (plan.band.lowHz + plan.band.highHz) / 2, polarisation } = flags;
      const beam = beamPattern(design, rig.array, { ...plan, frequencyHz, polarisation });
      writeCsv(flags.out, cutRows(beam.cut));
      writeCsv(flags.delays, delayRows(plan.delaysS));
      printResult(flags, { ...beam, array: rig.array, delaysS: plan.delaysS, halfDelayS: plan.halfDelayS }, (pattern) =>
        describePattern(pattern, design.name),
      );
    });
}
