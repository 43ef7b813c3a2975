import { highPassHeightWavelengths, ratioLimit } from '../../sim/limits/any-array.js';
import { matchingFactor, returnLossNp } from '../../sim/limits/matching.js';
import { planarRatioLimit } from '../../sim/limits/planar.js';
import { bestSuperstrate } from '../../sim/limits/superstrate.js';
import type { Section } from './comparison.js';

export function limits(): Section {
  const lossNp = returnLossNp(2);
  const factor = (order: number): number => matchingFactor(lossNp, order);
  const perHeight = (order: number): number => 1 / highPassHeightWavelengths(factor(order), 1);
  const best = bestSuperstrate(lossNp);
  return {
    title: 'Chapters 2 to 4: fundamental limits',
    method: 'All for VSWR 2 at broadside; n is the order. [Limits](limits.md) explains them.',
    comparisons: [
      ...[
        [1, 0.75],
        [2, 1.733],
        [3, 2.146],
        [4, 2.358],
        [Infinity, 2.857],
      ].map(([order, published]) => ({
        name: `1/K_n, n = ${order === Infinity ? '∞' : order}`,
        ...{ published, ours: 1 / factor(order), unit: '', decimals: 3 },
      })),
      {
        name: 'Any array with k·h = 0.4 at the low end, n = 2',
        published: 3.2,
        ours: ratioLimit(0.4, factor(2), 1),
      },
      { name: 'The same, n = 3', published: 7, ours: ratioLimit(0.4, factor(3), 1) },
      { name: 'λ over the least height of a high-pass array, n = 2', published: 11, ours: perHeight(2), unit: '' },
      { name: 'The same, n = ∞', published: 18, ours: perHeight(Infinity), unit: '' },
      { name: 'Planar array, n = 2', published: 5, ours: planarRatioLimit(factor(2)) },
      { name: 'Planar array, n = ∞', published: 8.3, ours: planarRatioLimit(factor(Infinity)) },
      { name: 'Permittivity of the best superstrate', published: 5.29, ours: best.eps, unit: '' },
      { name: 'Planar array under that superstrate', published: 12.14, ours: best.ratio },
    ],
  };
}
