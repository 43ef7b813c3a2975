// The two circuits whose values the dissertation prints.
import { loadDesign } from '../../controller/config/design/load.js';
import { SPEED_OF_LIGHT_M_PER_S } from '../../sim/base/units.js';
import { circuitOf } from '../../sim/cell/parts.js';
import { checkDesignRules } from '../../sim/limits/design-rules.js';
import type { Design } from '../../sim/model/design.js';
import { circuitStackup, stackupHeightM } from '../../sim/model/stackup.js';
import { coneDirections, type Verification } from '../../sim/prediction/verify.js';
import { type Band, frequencyGrid } from '../../sim/scan/band.js';
import { BROADSIDE, type Direction } from '../../sim/scan/direction.js';
import type { Comparison, Section } from './comparison.js';
import { edgeCurves, FREQUENCY_AXIS, frequencyCurve, hPlane, levelCurve, sweepAt, vswrAxis } from './curves.js';
import { verifyAt } from './searches.js';

const FINE_HZ = frequencyGrid({ lowHz: 0.4e9, highHz: 5.4e9 }, 5001);
/** The circuit's 7.3:1 has no printed edges, so it is given the top of the full-wave model's band. */
const CIRCUIT_BAND = { lowHz: 5e9 / 7.3, highHz: 5e9 };
const FULL_WAVE_BAND = { lowHz: 0.68e9, highHz: 5e9 };
const DIAGONAL: Direction = { thetaDeg: 45, phiDeg: 45 };

const MISSES_BAND =
  'Our circuit is narrower than published. The fitted stub and the rounding of the printed values may be why.';

/** The widest unbroken band with VSWR ≤ 2 at broadside, as a ratio. */
function broadsideRatio(design: Design): number {
  const { vswr } = sweepAt(design, BROADSIDE, FINE_HZ);
  let ratio = 1;
  let first = 0;
  for (const [index, value] of vswr.entries()) {
    if (value > 2) first = index + 1;
    else ratio = Math.max(ratio, FINE_HZ[index] / FINE_HZ[first]);
  }
  return ratio;
}

function crossPolDb(design: Design, frequencyHz: Float64Array): Float64Array {
  return Float64Array.from(sweepAt(design, DIAGONAL, frequencyHz).crossPol ?? [], (ratio) => 10 * Math.log10(ratio));
}

function plainRows(design: Design): Comparison[] {
  const { substrate, slabs } = circuitStackup(circuitOf(design), []);
  const inHPlane = verifyAt(design, [hPlane(45)]).worstVswr;
  return [
    { name: '`tcda`: band at broadside, VSWR ≤ 2', published: 5.5, ours: broadsideRatio(design) },
    { name: 'VSWR at 45°, H-plane', published: 2.5, ours: inHPlane, unit: '' },
    { name: 'Substrate', published: 28.3, ours: 1e3 * substrate.thicknessM, unit: ' mm', decimals: 1 },
    {
      ...{ name: 'Superstrate', published: 21.7, ours: 1e3 * slabs[0].thicknessM, unit: ' mm', decimals: 1 },
      reason: 'The printed 21.7 mm is about 64° of air. We take the 64° in the slab, as equation 5.3 does.',
    },
  ];
}

function balunRows(design: Design, plain: Design): Comparison[] {
  const judge = (band: Band): Verification[] =>
    [[BROADSIDE], coneDirections(design, 1)].map((angles) => verifyAt({ ...design, band }, angles));
  const [broadside, scanned] = judge(CIRCUIT_BAND);
  const [fullBroadside, fullScanned] = judge(FULL_WAVE_BAND);
  const crossDb = crossPolDb(design, frequencyGrid(FULL_WAVE_BAND));
  const decibels = { unit: ' dB', decimals: 1 };
  const loss = (name: string, mostDb: number, efficiency: number): Comparison => {
    const ours = -10 * Math.log10(efficiency);
    return { name, published: `under ${mostDb} dB`, ours, contradicts: ours > mostDb, ...decibels };
  };
  const lowShare = crossDb.filter((level) => level < -15).length / crossDb.length;
  const percent = { unit: '%', decimals: 0 };
  const ratio = broadsideRatio(design);
  return [
    { name: '`tcda-ib`: band at broadside, VSWR ≤ 2', published: 7.3, ours: ratio },
    {
      ...{ name: 'Gain over `tcda`', published: 33, ours: 100 * (ratio / broadsideRatio(plain) - 1), ...percent },
      reason: MISSES_BAND,
    },
    { name: 'VSWR at broadside', published: 2, ours: broadside.worstVswr, unit: '', reason: MISSES_BAND },
    { name: 'VSWR out to 45°', published: 2.5, ours: scanned.worstVswr, unit: '', reason: MISSES_BAND },
    { name: 'VSWR out to 45°, full wave', published: 2.65, ours: fullScanned.worstVswr, unit: '', reason: MISSES_BAND },
    loss('Loss at broadside, full wave', 0.5, fullBroadside.minEfficiency),
    loss('Loss out to 45°, full wave', 1.3, fullScanned.minEfficiency),
    {
      name: 'Band with cross-polarisation under −15 dB at (45°, 45°)',
      ...{ published: 'most', ours: 100 * lowShare, contradicts: lowShare <= 0.5, ...percent },
    },
    { name: 'Its peak', published: 'over −10 dB', ours: Math.max(...crossDb), ...decibels },
  ];
}

/** Sections 6.2.1, 7.4 and 8. */
function sizeRows(design: Design, tunable: Design): Comparison[] {
  const [, commonHz, blindHz] = checkDesignRules(design).map(({ frequencyHz }) => frequencyHz ?? Number.NaN);
  const topM = SPEED_OF_LIGHT_M_PER_S / FULL_WAVE_BAND.highHz;
  const heightM = stackupHeightM(circuitStackup(circuitOf(design), []));
  const percent = { unit: '%', decimals: 0 };
  return [
    { name: 'Height in wavelengths at 5 GHz', published: 0.68, ours: heightM / topM, unit: '' },
    { name: '5 GHz over the common mode', published: 93, ours: (100 * FULL_WAVE_BAND.highHz) / commonHz, ...percent },
    {
      name: 'Surface-wave blindness',
      published: 'above 5 GHz',
      ours: blindHz / 1e9,
      contradicts: blindHz <= 5e9,
      unit: ' GHz',
    },
    {
      name: 'Extra modules at a 23 mm pitch',
      published: 70,
      ours: 100 * ((topM / 2 / tunable.pitchM) ** 2 - 1),
      ...percent,
    },
  ];
}

export function publishedCircuits(): Section {
  const [plain, withBalun] = [loadDesign('tcda'), loadDesign('tcda-ib')];
  const ownBand = verifyAt(withBalun, coneDirections(withBalun, 1));
  return {
    title: 'The published circuits',
    method:
      '`tcda` (Table 5.1) and `tcda-ib` (Table 5.2) are swept as printed. Table 5.2 omits the length of the shorted ' +
      'stub: 77° is the only fitted value on this page. `tcda-ib` is judged over the published 7.3:1 up to 5 GHz, and against full-wave figures over their 0.68–5 GHz.',
    comparisons: [...plainRows(plain), ...balunRows(withBalun, plain), ...sizeRows(withBalun, loadDesign('wide70'))],
    after:
      `Over its own 0.7–4.9 GHz, \`tcda-ib\` reaches VSWR ${ownBand.worstVswr.toFixed(2)}. Our losses are mismatch ` +
      'alone; the published ones include 0.8 dB of ohmic loss when scanned. Our cross-polarisation omits what the feeds radiate. The plots show `tcda`, then `tcda-ib`.',
    plots: [
      {
        file: 'reproduction-tcda.svg',
        caption: 'VSWR of tcda',
        chart: { x: FREQUENCY_AXIS, y: vswrAxis(5), curves: edgeCurves(plain, 2) },
      },
      {
        file: 'reproduction-tcda-ib.svg',
        caption: 'VSWR of tcda-ib',
        chart: { x: FREQUENCY_AXIS, y: vswrAxis(4), curves: edgeCurves(withBalun, 2.5) },
      },
      {
        file: 'reproduction-cross-pol.svg',
        caption: 'Cross-polarisation of tcda-ib',
        chart: {
          x: FREQUENCY_AXIS,
          y: { label: 'Cross over co (dB)', low: -30, high: 0 },
          curves: [frequencyCurve('θ = 45°, φ = 45°', (hz) => crossPolDb(withBalun, hz)), levelCurve('−15 dB', -15)],
        },
      },
    ],
  };
}
