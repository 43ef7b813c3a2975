import { type Direction, RADIANS_PER_DEGREE, wrapDeg } from '../../../sim/scan/direction.js';

/** Radius of a polar plot's disc, in the units of its drawing. */
export const RADIUS = 150;

/** Seen from in front of the array: +x to the right, +y up, and the radius in proportion to θ. SVG's y runs down. */
export function toPoint({ thetaDeg, phiDeg }: Direction, rimDeg: number): { x: number; y: number } {
  const radius = (RADIUS * thetaDeg) / rimDeg;
  return { x: radius * Math.cos(phiDeg * RADIANS_PER_DEGREE), y: -radius * Math.sin(phiDeg * RADIANS_PER_DEGREE) };
}

export function fromPoint(x: number, y: number, rimDeg: number): Direction {
  return { thetaDeg: (rimDeg * Math.hypot(x, y)) / RADIUS, phiDeg: wrapDeg(Math.atan2(-y, x) / RADIANS_PER_DEGREE) };
}

/** The node at or before `value` on a rising axis, the one after, and the share of the way between them. */
function bracket(axis: readonly number[], value: number): [number, number, number] {
  let low = 0;
  while (low < axis.length - 2 && axis[low + 1] <= value) low++;
  const high = Math.min(low + 1, axis.length - 1);
  return [low, high, high === low ? 0 : Math.min(1, (value - axis[low]) / (axis[high] - axis[low]))];
}

/** Bilinear interpolation in `values`, which run by θ and then φ. */
export function sampleGrid(
  axes: { readonly thetaDeg: readonly number[]; readonly phiDeg: readonly number[] },
  values: readonly (readonly number[])[],
  { thetaDeg, phiDeg }: Direction,
): number {
  const [inner, outer, outward] = bracket(axes.thetaDeg, thetaDeg);
  const [first, second, onward] = bracket(axes.phiDeg, phiDeg);
  const along = (ring: readonly number[]): number => ring[first] + onward * (ring[second] - ring[first]);
  return along(values[inner]) * (1 - outward) + along(values[outer]) * outward;
}
