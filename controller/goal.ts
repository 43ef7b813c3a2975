import type { Band } from '../sim/band.js';
import type { Direction } from '../sim/direction.js';
import type { Bias } from '../sim/tuning-state.js';

/** A checked request to move the bias. */
export interface Goal {
  /** Only a `scan` earns the transmit permit. */
  readonly kind: 'scan' | 'bias';
  readonly direction: Direction;
  readonly band: Band;
  /** Absent until a band of the request's own has been solved. */
  readonly bias?: Bias;
  /** `diodeV` of single channels, in place of their group's. */
  readonly channels?: ReadonlyMap<string, number>;
}
