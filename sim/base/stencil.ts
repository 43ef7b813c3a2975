import { intervalOf } from './interval.js';

/** Weights for the nodes from `first` on. */
export interface Stencil {
  readonly first: number;
  readonly weights: readonly number[];
}

/**
 * Lagrange's polynomial through the `most` nodes nearest x, by default a cubic: w_i = Π (x − x_j) / (x_i − x_j).
 * On a node, that node alone.
 */
export function lagrangeStencil(nodes: ArrayLike<number>, x: number, most = 4): Stencil {
  const below = intervalOf(nodes, x);
  if (nodes[below] === x) return { first: below, weights: [1] };
  const count = Math.min(most, nodes.length);
  const first = Math.max(0, Math.min(below + 1 - (most >> 1), nodes.length - count));
  const weights: number[] = [];
  for (let i = first; i < first + count; i++) {
    let weight = 1;
    for (let j = first; j < first + count; j++) if (j !== i) weight *= (x - nodes[j]) / (nodes[i] - nodes[j]);
    weights.push(weight);
  }
  return { first, weights };
}

/** The nodes on [0, 1] through which one polynomial errs least, rising. */
export function chebyshevNodes(count: number): number[] {
  return Array.from({ length: count }, (_, i) => (1 - Math.cos((Math.PI * (i + 0.5)) / count)) / 2);
}

/** Adds `weight` times the block of `series` that starts at `from` to the whole of `sum`. */
export function addScaled(sum: Float64Array, series: Float64Array, weight: number, from = 0): void {
  for (let at = 0; at < sum.length; at++) sum[at] += weight * series[from + at];
}

/** Sets `result` to the stencil's blend of the blocks of `series`, which are each as long as `result`. */
export function blend(result: Float64Array, series: Float64Array, { first, weights }: Stencil): Float64Array {
  result.fill(0);
  for (let k = 0; k < weights.length; k++) addScaled(result, series, weights[k], (first + k) * result.length);
  return result;
}
