import type { Direction } from '../scan/direction.js';
import type { NumberColumn } from './columns.js';
import type { CellParts } from './parts.js';
import type { Sweep } from './response.js';
import type { Slice, SliceExtras } from './slice.js';

/**
 * One polarisation of the array on fixed frequencies: a linear network, terminated by parts. Sweeps and tuning see
 * the equivalent circuit and full-wave models through this alone.
 */
export interface Cell {
  /** The places that hold a part. `slice` varies the first. */
  readonly elements: readonly string[];
  /** Sets the scan, as this cell's dipoles see it. */
  aim(direction: Direction): void;
  /**
   * @param swing A column for each of `elements`, to be filled with the peak volts across that part's capacitance for
   * 1 W available at the array element.
   */
  sweep(parts: CellParts, swing?: readonly NumberColumn[]): Sweep;
  /** The response to the first element's capacitance, at the frequencies that `points` index. Valid until the next. */
  slice(parts: CellParts, points: readonly number[], extras?: SliceExtras): Slice;
}

/** The indices 0 to `count` − 1. */
export function everyPoint(count: number): readonly number[] {
  const points: number[] = [];
  for (let i = 0; i < count; i++) points.push(i);
  return points;
}
