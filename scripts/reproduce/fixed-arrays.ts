// Table 7.1: the widest band of an array that is not tuned.
import { circuitOf } from '../../sim/cell/parts.js';
import type { ChartCurve } from '../../sim/formats/svg-chart.js';
import { coneDirections } from '../../sim/prediction/verify.js';
import type { Direction } from '../../sim/scan/direction.js';
import { threeAngles } from '../../sim/synthesis/scoring.js';
import { type Comparison, isNotable, type Section } from './comparison.js';
import { ePlane, hPlane } from './curves.js';
import { ANY_HEIGHT_M, ratioOf, type Search, verifyAt, widest } from './searches.js';

const SCANS_DEG = [45, 60, 70, 80];
const BROADSIDE_RATIO = 10;

interface Column {
  readonly name: string;
  readonly published: readonly number[];
  readonly directions: (thetaDeg: number) => Direction[];
}

const COLUMNS: readonly Column[] = [
  { name: 'H-plane', published: [11.7, 9, 7.7, 1.9], directions: (thetaDeg) => [hPlane(thetaDeg)] },
  { name: 'E-plane', published: [11.1, 14.3, 16.7, 2.3], directions: (thetaDeg) => [ePlane(thetaDeg)] },
  { name: 'scan volume', published: [7.7, 5.5, 3.3, 1.5], directions: threeAngles },
];

/** The same search twice: with the feed held, and with it free. `coneVswr` is that of the first over its whole cone. */
async function cell(
  name: string,
  published: number,
  directions: Direction[],
  vswrLimit?: number,
): Promise<Comparison & { coneVswr?: number }> {
  const maxScanDeg = Math.max(...directions.map(({ thetaDeg }) => thetaDeg));
  const search: Search = {
    ...{ layer: 'none', coupling: 'fixed', maxScanDeg, directions, vswrLimit },
    ...{ maxHeightM: ANY_HEIGHT_M, firstRatio: published, starts: 8 },
  };
  const held = await widest(name, search);
  const free = await widest(`${name}, any feed`, { ...search, bounds: { feedOhm: [25, 200] } });
  return {
    ...{ name, published, ours: ratioOf(held) },
    freeFeed: { ours: ratioOf(free), feedOhm: circuitOf(free).feedOhm },
    coneVswr: directions.length > 1 ? verifyAt(held, coneDirections(held, 2.5)).worstVswr : undefined,
  };
}

export async function fixedArrays(): Promise<Section> {
  const broadside = await cell('Broadside', BROADSIDE_RATIO, [ePlane(0)]);
  const comparisons = [await cell('Broadside, VSWR ≤ 2', 8.9, [ePlane(0)], 2), broadside];
  const curves: ChartCurve[] = [];
  for (const [index, { name, published, directions }] of COLUMNS.entries()) {
    const column = [];
    for (const [row, thetaDeg] of SCANS_DEG.entries()) {
      column.push(await cell(`${thetaDeg}°, ${name}`, published[row], directions(thetaDeg)));
    }
    comparisons.push(...column);
    const line = { x: [0, ...SCANS_DEG], colour: ['#0072b2', '#d55e00', '#009e73'][index] };
    curves.push(
      { ...line, name, y: [broadside, ...column].map(({ ours }) => ours) },
      { ...line, name: 'published', y: [BROADSIDE_RATIO, ...published], style: 'points' },
    );
  }
  const heldMisses = comparisons.filter(isNotable).length;
  const freeMisses = comparisons.filter((each) => isNotable({ ...each, ...each.freeFeed })).length;
  const coneVswrs = comparisons.flatMap(({ coneVswr }) => coneVswr?.toFixed(2) ?? []);
  return {
    title: 'Section 5.3 and Table 7.1: arrays that are not tuned',
    method:
      'The widest band with VSWR ≤ 2.5, at any height. As published, a plane is one direction, and the scan volume is ' +
      'three: broadside and both edges. Every case is searched with the feed at 100 Ω, and free from 25 to 200 Ω.',
    comparisons,
    reason:
      'The dissertation states neither its bounds nor its feed, and neither choice reproduces its table: of ' +
      `${comparisons.length} cases, ${heldMisses} differ by over 10% at 100 Ω, and ${freeMisses} with the feed free.`,
    after: `Over their whole cones, the four 100 Ω scan-volume designs reach VSWR ${coneVswrs.join(', ')}. The plotted lines are ours at 100 Ω.`,
    plots: [
      {
        file: 'reproduction-table-7-1.svg',
        caption: 'Bandwidth against scan angle',
        chart: {
          x: { label: 'Scan angle (°)', low: 0, high: 85 },
          y: { label: 'Bandwidth ratio', low: 0, high: 18 },
          curves,
        },
      },
    ],
  };
}
