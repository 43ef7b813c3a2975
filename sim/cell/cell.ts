import type { Direction } from '../scan/direction.js';
import type { CellParts } from './parts.js';
import type { Sweep } from './response.js';
import type { Slice } from './slice.js';

/**
 * One polarisation of the array on fixed frequencies: a linear network, terminated by parts. Sweeps and tuning see
 * the equivalent circuit and full-wave models through this alone.
 */
export interface Cell {
  /** The places that must hold a part. `slice` varies the first. */
  readonly elements: readonly string[];
  /** Sets the scan, as this cell's dipoles see it. */
  aim(direction: Direction): void;
  sweep(parts: CellParts): Sweep;
  /** The response to the first element's capacitance, at the frequencies that `points` index. Valid until the next. */
  slice(parts: CellParts, points: readonly number[]): Slice;
}

/** The indices 0 to `count` − 1. */
export function everyPoint(count: number): readonly number[] {
  const points: number[] = [];
  for (let i = 0; i < count; i++) points.push(i);
  return points;
}
