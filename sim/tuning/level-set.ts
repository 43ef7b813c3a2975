import type { Quadratics, Slice } from '../cell/slice.js';
import type { Intervals } from './intervals.js';
import type { Minimum } from './line-search.js';

/** One of a slice's powers, and the share that is asked of it. */
export interface Demand {
  readonly terms: Quadratics;
  readonly share: number;
}

/** How near the answer comes to the best there is, as a share of the available power. */
const GAP = 1e-9;
/** Far more than is ever needed: the search ends in about five rounds. */
const MOST_ROUNDS = 64;

function worstShortfall({ count, centre, width2 }: Slice, demands: readonly Demand[], elastance: number): number {
  let worst = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < demands.length; i++) {
    const { q0, q1, q2 } = demands[i].terms;
    const { share } = demands[i];
    for (let k = 0; k < count; k++) {
      const t = elastance - centre[k];
      const shortfall = share - (q0[k] + t * (q1[k] + t * q2[k])) / (t * t + width2[k]);
      if (shortfall > worst) worst = shortfall;
    }
  }
  return worst;
}

/**
 * The elastance in `within` whose worst shortfall, over all demands and frequencies, is least. Each round tries a
 * point in every interval, and then keeps only what would do better. So the minimum is global, and proved so once
 * nothing is left. `within` is used up.
 */
export function leastShortfall(slice: Slice, demands: readonly Demand[], within: Intervals): Minimum<number> {
  let at = within.low[0];
  let cost = Number.POSITIVE_INFINITY;
  for (let round = 0; round < MOST_ROUNDS && within.count > 0; round++) {
    const before = cost;
    for (let i = 0; i < within.count; i++) {
      const elastance = within.likelyPeak(i);
      const tried = worstShortfall(slice, demands, elastance);
      if (tried < cost) {
        at = elastance;
        cost = tried;
      }
    }
    if (cost === before) break;
    for (let i = 0; i < demands.length; i++) within.keep(slice, demands[i].terms, demands[i].share - cost + GAP);
  }
  return { at, cost };
}
