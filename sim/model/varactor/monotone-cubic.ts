import { intervalOf } from '../../base/interval.js';

/**
 * The shape-preserving cubic (PCHIP) through points with rising `xs` and monotone `ys`, at `x`. It never overshoots,
 * is exactly flat between equal neighbours, and keeps its end values beyond its ends.
 */
export function monotoneCubic(xs: readonly number[], ys: readonly number[], x: number): number {
  const last = xs.length - 1;
  if (x <= xs[0]) return ys[0];
  if (x >= xs[last]) return ys[last];
  const i = intervalOf(xs, x);
  const width = xs[i + 1] - xs[i];
  const t = (x - xs[i]) / width;
  const bend = (1 - t) * slopeAt(xs, ys, i) - t * slopeAt(xs, ys, i + 1);
  return ys[i] + (ys[i + 1] - ys[i]) * t * t * (3 - 2 * t) + width * t * (1 - t) * bend;
}

/** The weighted harmonic mean of the secants either side (Fritsch and Butland); a three-point estimate at the ends. */
function slopeAt(xs: readonly number[], ys: readonly number[], i: number): number {
  if (xs.length === 2) return (ys[1] - ys[0]) / (xs[1] - xs[0]);
  const middle = Math.max(1, Math.min(xs.length - 2, i));
  const leftWidth = xs[middle] - xs[middle - 1];
  const rightWidth = xs[middle + 1] - xs[middle];
  const left = (ys[middle] - ys[middle - 1]) / leftWidth;
  const right = (ys[middle + 1] - ys[middle]) / rightWidth;
  if (i < middle) return endSlope(left, right, leftWidth / (leftWidth + rightWidth));
  if (i > middle) return endSlope(right, left, rightWidth / (leftWidth + rightWidth));
  if (left === 0 || right === 0) return 0;
  return (3 * (leftWidth + rightWidth)) / ((leftWidth + 2 * rightWidth) / left + (2 * leftWidth + rightWidth) / right);
}

function endSlope(nearSecant: number, farSecant: number, nearShare: number): number {
  const slope = nearSecant + nearShare * (nearSecant - farSecant);
  return Math.sign(slope) === Math.sign(nearSecant) ? slope : 0;
}
