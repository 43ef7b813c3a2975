import type { NumberColumn } from '../cell/columns.js';
import type { Minimum } from './line-search.js';

/** Parabolas weight · ((x − centre)² + width2), with weights above 0. */
export interface Parabolas {
  readonly count: number;
  readonly centre: NumberColumn;
  readonly width2: NumberColumn;
}

/** Far more than is ever needed: the search ends in about five rounds. */
const MOST_ROUNDS = 64;

/**
 * The x in [low, high] at which the highest parabola is lowest, and its height there. Their maximum is convex,
 * so at most two of them decide it. Each round solves one falling and one rising parabola exactly, and swaps in
 * whichever stands above the pair.
 */
export function lowestPeak(parabolas: Parabolas, weight: NumberColumn, low: number, high: number): Minimum<number> {
  const { count, centre, width2 } = parabolas;
  let falling = 0;
  let rising = count - 1;
  let x = low;
  let peak = 0;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    x = Math.max(low, Math.min(high, lowestOfPair(parabolas, weight, falling, rising)));
    let top = 0;
    peak = 0;
    for (let k = 0; k < count; k++) {
      const height = weight[k] * ((x - centre[k]) ** 2 + width2[k]);
      if (height > peak) {
        peak = height;
        top = k;
      }
    }
    if (top === falling || top === rising) break;
    if (centre[top] > x) {
      falling = top;
      low = x;
    } else {
      rising = top;
      high = x;
    }
  }
  return { at: x, cost: peak };
}

/** The higher of two parabolas is lowest at one's vertex, or where they cross between the vertices. */
function lowestOfPair({ centre, width2 }: Parabolas, weight: NumberColumn, first: number, second: number): number {
  const left = centre[first] < centre[second] ? first : second;
  const right = first + second - left;
  const gap = centre[right] - centre[left];
  const ratio = weight[left] / weight[right];
  const excess = gap * gap + width2[right] - ratio * width2[left];
  if (excess <= 0) return centre[left];
  if (width2[right] >= ratio * (gap * gap + width2[left])) return centre[right];
  return centre[left] + excess / (gap + Math.sqrt(Math.max(0, gap * gap - (1 - ratio) * excess)));
}
