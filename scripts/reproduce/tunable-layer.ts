// Sections 7.3 and 7.4: the tunable layer, with the dissertation's ideal capacitors and with lossy diodes.
import { loadDesign } from '../../controller/config/design/load.js';
import { coneDirections } from '../../sim/prediction/verify.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import { parsePartChoice } from '../../sim/synthesis/part-choice.js';
import type { Comparison, Section } from './comparison.js';
import { edgeCurves, FREQUENCY_AXIS, sweepAt, vswrAxis } from './curves.js';
import { IDEAL_COUPLING, ratioOf, widest } from './searches.js';

const PUBLISHED_HEIGHT_M = 0.0472;
const BUNDLED = ['wide70', 'wide60'];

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
    name: 'Diodes, 13–65 fF',
    layer: 'MAVR-011020,series=3,minV=0.47,maxV=11.9',
    published: { 60: 5.9, 70: 5 },
  },
  { name: 'Diodes, 11–78 fF', layer: 'MAVR-011020,series=3', published: { 60: 5.9, 70: 5 } },
];

const WIDER = 'The published figure is for lossless capacitors of 13–65 fF. Loss and a wider span each add bandwidth.';

async function compare({ name, layer, coupling }: Case, maxScanDeg: number, published: number): Promise<Comparison> {
  const label = `${name}, ${maxScanDeg}°`;
  const design = await widest(label, {
    layer: parsePartChoice(layer, 'layer'),
    coupling: coupling ? parsePartChoice(coupling, 'coupling') : undefined,
    ...{ maxScanDeg, maxHeightM: PUBLISHED_HEIGHT_M, firstRatio: published, starts: 3 },
  });
  const ours = ratioOf(design);
  return { name: label, published, ours, reason: ours > published ? WIDER : undefined };
}

/** The greatest share of the available power that a bundled design's diodes take, over its band and cone. */
function absorbed(name: string): Comparison {
  const design = loadDesign(name);
  const shares = coneDirections(design, 2.5).map((direction) => {
    const { gammaRe, gammaIm, efficiency } = sweepAt(design, direction, frequencyGrid(design.band));
    return Math.max(...efficiency.map((radiated, i) => 1 - gammaRe[i] ** 2 - gammaIm[i] ** 2 - radiated));
  });
  const most = Math.max(...shares);
  return {
    name: `Peak diode loss, \`${name}\``,
    ...{ published: 'almost none', ours: 100 * most, contradicts: most > 0.1, unit: '%', decimals: 0 },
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
      'The widest band with VSWR ≤ 2.5 and efficiency ≥ 0.70 over the whole cone, through a lookup table, with a 100 Ω ' +
      'feed and at most the published 47.2 mm. Ideal cases have the ideal coupling capacitor above. Diodes are one SMV1231 ' +
      'for coupling and three MAVR-011020 for the layer.',
    comparisons: [...comparisons, ...BUNDLED.map(absorbed)],
    after:
      'The diode rows flatter us: loss lowers the VSWR, and they spend efficiency down to 0.70, where a lossless array ' +
      'keeps 0.82. Only the ideal rows are like for like. Section 7.4 expects diode resistance to cost almost no ' +
      'efficiency, and our model disagrees. The plots show `wide70`, then `wide60`.',
    plots: BUNDLED.map((name) => ({
      file: `reproduction-${name}.svg`,
      caption: `${name}, retuned`,
      chart: { x: FREQUENCY_AXIS, y: vswrAxis(4), curves: edgeCurves(loadDesign(name)) },
    })),
  };
}
