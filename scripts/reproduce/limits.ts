import { highPassHeightWavelengths, ratioLimit } from '../../sim/limits/any-array.js';
import { leastWhere } from '../../sim/limits/bisection.js';
import { matchingFactor, ORDERS, returnLossNp } from '../../sim/limits/matching.js';
import { planarRatioLimit } from '../../sim/limits/planar.js';
import { bestSuperstrate, superstrateRatio } from '../../sim/limits/superstrate.js';
import type { Section } from './comparison.js';

const TABLE_2_1 = [0.75, 1.733, 2.146, 2.358, 2.481, 2.564, 2.625, 2.66, 2.857];

export function limits(): Section {
  const lossNp = returnLossNp(2);
  const factor = (order: number): number => matchingFactor(lossNp, order);
  const perHeight = (order: number): number => 1 / highPassHeightWavelengths(factor(order), 1);
  const best = bestSuperstrate(lossNp);
  const planar = planarRatioLimit(factor(Infinity));
  // A quarter wave at mid-band is k·h = π / (ratio + 1) at the low end.
  const quarterWave = leastWhere((ratio) => ratioLimit(Math.PI / (ratio + 1), factor(Infinity), 1) <= ratio, 1, 100);
  // Where (4.17) equals the planar limit: k·h = K (1 − 1/ratio) at the low end, and (ratio + 1) / 2 times that at mid-band.
  const crossover = (factor(Infinity) * (1 - 1 / planar) * (planar + 1)) / (4 * Math.PI);
  const tableErrors = TABLE_2_1.map((published, row) => Math.abs(1 / factor(ORDERS[row]) / published - 1));
  return {
    title: 'Chapters 2 to 4: fundamental limits',
    method: 'These [limits](../design/limits.md) are for VSWR 2 at broadside; n is the order.',
    comparisons: [
      {
        name: 'Any array, k_low·h = 0.4, n = 2',
        published: 3.2,
        ours: ratioLimit(0.4, factor(2), 1),
      },
      { name: 'The same, n = 3', published: 7, ours: ratioLimit(0.4, factor(3), 1) },
      { name: 'λ/h of a high-pass array, n = 2', published: 11, ours: perHeight(2), unit: '' },
      { name: 'The same, n = ∞', published: 18, ours: perHeight(Infinity), unit: '' },
      { name: 'Planar array, n = 2', published: 5, ours: planarRatioLimit(factor(2)) },
      { name: 'The same, n = ∞', published: 8.3, ours: planar },
      { name: 'Any array of that height', published: 9.1, ours: quarterWave },
      {
        name: 'h/λ_mid under which equation 4.17 is tighter',
        published: 0.229,
        ours: crossover,
        unit: '',
        decimals: 3,
      },
      { name: 'Best superstrate ε', published: 5.29, ours: best.eps, unit: '' },
      { name: 'Planar array under it', published: 12.14, ours: best.ratio },
      {
        name: 'Under ε = 1.7, n = 5 (an estimate)',
        published: 'consistent with 8.9:1',
        ours: superstrateRatio(lossNp, 5, 1.7),
      },
    ],
    after:
      `Table 2.1 gives 1/K_n for orders 1 to 8 and ∞ as ${TABLE_2_1.join(', ')}. ` +
      `Ours differ by at most ${(100 * Math.max(...tableErrors)).toFixed(2)}%.`,
  };
}
