// The two circuits whose values the dissertation prints.
import { loadDesign } from '../../controller/config/design/load.js';
import type { Design } from '../../sim/model/design.js';
import { coneDirections } from '../../sim/prediction/verify.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import { BROADSIDE, type Direction } from '../../sim/scan/direction.js';
import type { Section } from './comparison.js';
import { edgeCurves, FREQUENCY_AXIS, frequencyCurve, levelCurve, sweepAt, vswrAxis } from './curves.js';
import { verifyAt } from './searches.js';

const FINE_HZ = frequencyGrid({ lowHz: 0.4e9, highHz: 5.4e9 }, 5001);
const DIAGONAL: Direction = { thetaDeg: 45, phiDeg: 45 };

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

export function publishedCircuits(): Section {
  const [plain, withBalun] = [loadDesign('tcda'), loadDesign('tcda-ib')];
  const inBand = crossPolDb(withBalun, frequencyGrid(withBalun.band)).sort();
  const scanned = verifyAt(withBalun, coneDirections(withBalun, 1));
  const under15 = inBand.filter((level) => level < -15).length / inBand.length;
  const fullWave =
    'The published curve (Figure 6.5) is a full-wave result for the whole cell. The circuit has only x-directed ' +
    'currents, and leaves out what the vertical feeds radiate, so it is a guide to cross-polarisation and no more.';
  return {
    title: 'The published circuits',
    method:
      'The designs `tcda` (Table 5.1) and `tcda-ib` (Table 5.2) are swept as printed. Table 5.2 omits the length of ' +
      'the shorted stub; 77° is fitted, and is the only fitted value on this page.',
    comparisons: [
      { name: '`tcda`: band with VSWR ≤ 2 at broadside', published: 5.5, ours: broadsideRatio(plain) },
      { name: '`tcda-ib`: band with VSWR ≤ 2 at broadside', published: 7.3, ours: broadsideRatio(withBalun) },
      {
        name: '`tcda-ib`: worst VSWR out to 45°',
        published: 2.5,
        ours: scanned.worstVswr,
        unit: '',
        note: 'over 0.7–4.9 GHz',
      },
      {
        name: '`tcda-ib`: median cross-polarisation at (45°, 45°)',
        published: -15,
        ours: inBand[inBand.length >> 1],
        unit: ' dB',
        decimals: 1,
        note: `published: under −15 dB over most of the band; ours is under it for ${(100 * under15).toFixed(0)}% of the band`,
        reason: fullWave,
      },
      {
        name: '`tcda-ib`: highest cross-polarisation there',
        published: -10,
        ours: inBand[inBand.length - 1],
        unit: ' dB',
        decimals: 1,
        note: 'published: over −10 dB at the top of the band',
        reason: `The dissertation says only that the level passes −10 dB, as ours does. ${fullWave}`,
      },
    ],
    plots: [
      {
        file: 'reproduction-tcda.svg',
        caption: 'VSWR of `tcda`',
        chart: { x: FREQUENCY_AXIS, y: vswrAxis(5), curves: edgeCurves(plain, 2) },
      },
      {
        file: 'reproduction-tcda-ib.svg',
        caption: 'VSWR of `tcda-ib`',
        chart: { x: FREQUENCY_AXIS, y: vswrAxis(4), curves: edgeCurves(withBalun, 2.5) },
      },
      {
        file: 'reproduction-cross-pol.svg',
        caption: 'Cross-polarisation of `tcda-ib` (Ludwig 3)',
        chart: {
          x: FREQUENCY_AXIS,
          y: { label: 'Cross over co (dB)', low: -30, high: 0 },
          curves: [frequencyCurve('θ = 45°, φ = 45°', (hz) => crossPolDb(withBalun, hz)), levelCurve('−15 dB', -15)],
        },
      },
    ],
  };
}
