// Sections 7.3 and 7.4: the tunable layer, with the dissertation's ideal capacitors and with lossy diodes.
import { loadDesign } from '../../controller/config/design/load.js';
import { parsePartChoice } from '../../sim/synthesis/part-choice.js';
import type { Comparison, Section } from './comparison.js';
import { edgeCurves, FREQUENCY_AXIS, vswrAxis } from './curves.js';
import { heightText, IDEAL_COUPLING, ratioOf, widest } from './searches.js';

const PUBLISHED_HEIGHT_M = 0.0472;

interface Case {
  readonly name: string;
  readonly layer: string;
  /** By default, the starting design's diode. */
  readonly coupling?: string;
  /** Ratios, by the half-angle of the cone. */
  readonly published: Readonly<Record<number, number>>;
}

const CASES: readonly Case[] = [
  {
    name: 'Ideal 1–80 fF',
    layer: 'ideal,minF=1fF,maxF=80fF',
    coupling: IDEAL_COUPLING,
    published: { 60: 6.6, 70: 5.4 },
  },
  {
    name: 'Ideal 13–65 fF',
    layer: 'ideal,minF=13fF,maxF=65fF',
    coupling: IDEAL_COUPLING,
    published: { 60: 5.9, 70: 5 },
  },
  {
    name: 'Lossy diodes held to 13–65 fF',
    layer: 'MAVR-011020,series=3,minV=0.47,maxV=11.9',
    published: { 60: 5.9, 70: 5 },
  },
  { name: 'Lossy diodes, 11–78 fF', layer: 'MAVR-011020,series=3', published: { 60: 5.9, 70: 5 } },
];

const WIDER =
  'The published figure is for lossless capacitors with a span of 5:1, and its circuit values and bounds are not given. ' +
  'The rows above show what our search gives for that case, and what loss and a wider span each add.';

async function compare({ name, layer, coupling }: Case, maxScanDeg: number, published: number): Promise<Comparison> {
  const label = `${name}, ${maxScanDeg}°`;
  const design = await widest(label, {
    layer: parsePartChoice(layer, 'layer'),
    coupling: coupling ? parsePartChoice(coupling, 'coupling') : undefined,
    ...{ maxScanDeg, maxHeightM: PUBLISHED_HEIGHT_M, firstRatio: published, starts: 3 },
  });
  const ours = ratioOf(design);
  return {
    name: label,
    published,
    ours,
    note: `${heightText(design)} tall`,
    reason: ours > published ? WIDER : undefined,
  };
}

export async function tunableLayer(): Promise<Section> {
  const comparisons: Comparison[] = [];
  for (const each of CASES) {
    for (const [scanDeg, published] of Object.entries(each.published)) {
      comparisons.push(await compare(each, Number(scanDeg), published));
    }
  }
  return {
    title: 'Sections 7.3 and 7.4: the tunable layer',
    method:
      'The widest band with VSWR ≤ 2.5 and efficiency ≥ 0.70 over the whole cone, verified through a lookup table, at no ' +
      'more than the published height of 1.86 in (47.2 mm). Ideal cases have an ideal coupling capacitor of 0.3–5 pF. ' +
      'The dissertation has no figure for lossy diodes, so those rows stand beside its ideal 13–65 fF layer. They use ' +
      'one SMV1231 for coupling and three MAVR-011020 in series for the layer; held to 13–65 fF, they are the ' +
      'like-for-like figure for a 5:1 span.',
    comparisons,
    after:
      'Lossy diodes reach a wider band than ideal ones because loss lowers the VSWR, and the floor lets them spend ' +
      'efficiency down to 0.70. A lossless array at VSWR 2.5 keeps 0.82, so the ideal 13–65 fF rows are the strictest ' +
      'comparison with the dissertation.',
    plots: ['wide70', 'wide60'].map((name) => ({
      file: `reproduction-${name}.svg`,
      caption: `The bundled \`${name}\`, retuned at each angle`,
      chart: { x: FREQUENCY_AXIS, y: vswrAxis(4), curves: edgeCurves(loadDesign(name)) },
    })),
  };
}
