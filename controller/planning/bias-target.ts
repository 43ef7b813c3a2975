import type { Bias } from '../../sim/model/tuning-state.js';
import type { Band } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';

/** A checked request to move the bias. */
export interface BiasTarget {
  /** Only a `scan` earns the transmit permit. For `lines`, which leaves the others parked, the beam is not steered. */
  readonly kind: 'scan' | 'bias' | 'lines';
  readonly direction: Direction;
  readonly band: Band;
  /** Absent until a band of the request's own has been solved. */
  readonly bias?: Bias;
  /** `diodeV` of single channels, in place of their group's. */
  readonly channels?: ReadonlyMap<string, number>;
}

/** A direction to tune for, over the design's band or a part of it. */
export interface ScanRequest extends Direction {
  /** Tune for this part of the design's band alone: `{ lowHz, highHz }` or `2.4GHz:2.5GHz`. */
  readonly band?: Band | string;
}

/** A bias chosen by hand, for measurement. It is limited like any other and never earns the transmit permit. */
export interface BiasRequest {
  readonly bias: Bias;
  /** `diodeV` for single channels, by name, in place of their group's. */
  readonly channels?: Readonly<Record<string, number>>;
  /** Leaves every line but those in `channels` at its safe bias, and the beam alone. `bias` is then not used. */
  readonly othersParked?: boolean;
  /** Where the beam is steered meanwhile. Default: broadside. */
  readonly direction?: Direction;
}
