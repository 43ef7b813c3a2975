// Table 7.1: the widest band of an array that is not tuned.
import { circuitOf } from '../../sim/cell/parts.js';
import type { ChartCurve } from '../../sim/formats/svg-chart.js';
import type { Design } from '../../sim/model/design.js';
import { coneDirections } from '../../sim/prediction/verify.js';
import type { Direction } from '../../sim/scan/direction.js';
import { threeAngles } from '../../sim/synthesis/scoring.js';
import type { Comparison, Section } from './comparison.js';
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
  { name: 'H-plane only', published: [11.7, 9, 7.7, 1.9], directions: (thetaDeg) => [hPlane(thetaDeg)] },
  { name: 'E-plane only', published: [11.1, 14.3, 16.7, 2.3], directions: (thetaDeg) => [ePlane(thetaDeg)] },
  { name: 'scan volume', published: [7.7, 5.5, 3.3, 1.5], directions: threeAngles },
];

/** Tests whether the feed's impedance is the cause, and claims it only if so. */
async function whyNarrower(name: string, search: Search): Promise<Pick<Comparison, 'note' | 'reason'>> {
  const design = await widest(`${name}, any feed`, { ...search, bounds: { feedOhm: [25, 200] }, starts: 16 });
  const reason =
    'We hold the feed at the 100 Ω of the other designs. Section 7.1 does not say whether the dissertation did, and an ' +
    'array for one direction gains from a feed that suits that direction. With the feed free between 25 and 200 Ω, ' +
    'the search comes within 10% of the published band (see the note).';
  return {
    note: `${ratioOf(design).toFixed(2)}:1 with a feed of ${circuitOf(design).feedOhm.toFixed(0)} Ω`,
    reason: Math.abs(ratioOf(design) / search.firstRatio - 1) <= 0.1 ? reason : undefined,
  };
}

function whyWider(design: Design): Pick<Comparison, 'note' | 'reason'> {
  const { substrateDeg, superstrateDeg, dipoleH } = circuitOf(design);
  return {
    note: `substrate ${substrateDeg.toFixed(0)}°, superstrate ${superstrateDeg.toFixed(0)}°, dipole ${(dipoleH * 1e9).toFixed(1)} nH`,
    reason:
      'Ours is a verified circuit, so a wider band exists within our bounds. It takes values far from those of Table 5.2 ' +
      '(82°, 59° and 3.5 nH), which the unstated bounds of the dissertation may have ruled out, or its search not reached.',
  };
}

async function cell(name: string, published: number, directions: Direction[]): Promise<Comparison> {
  const maxScanDeg = Math.max(...directions.map(({ thetaDeg }) => thetaDeg));
  const search: Search = {
    ...{ layer: 'none', coupling: 'fixed', maxScanDeg, directions },
    ...{ maxHeightM: ANY_HEIGHT_M, firstRatio: published, starts: 8 },
  };
  const design = await widest(name, search);
  const ours = ratioOf(design);
  if (ours < 0.9 * published) return { name, published, ours, ...(await whyNarrower(name, search)) };
  if (ours > 1.1 * published) return { name, published, ours, ...whyWider(design) };
  if (directions.length === 1) return { name, published, ours };
  const { worstVswr } = verifyAt(design, coneDirections(design, 2.5));
  return { name, published, ours, note: `VSWR ${worstVswr.toFixed(2)} over the whole cone` };
}

export async function fixedArrays(): Promise<Section> {
  const broadside = await cell('0°, every column', BROADSIDE_RATIO, [ePlane(0)]);
  const comparisons = [broadside];
  const curves: ChartCurve[] = [];
  for (const [index, { name, published, directions }] of COLUMNS.entries()) {
    const column: Comparison[] = [];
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
  return {
    title: 'Table 7.1: arrays that are not tuned',
    method:
      'Each figure is the widest band with VSWR ≤ 2.5 that the search finds for the circuit with a balun, at any ' +
      'height. As in the dissertation, a plane is one direction at the edge of the cone, and the scan volume is three: ' +
      'broadside and both edges.',
    comparisons,
    plots: [
      {
        file: 'reproduction-table-7-1.svg',
        caption: 'Table 7.1: lines are ours, and points are published',
        chart: {
          x: { label: 'Scan angle (°)', low: 0, high: 85 },
          y: { label: 'Bandwidth ratio', low: 0, high: 18 },
          curves,
        },
      },
    ],
  };
}
