import type { Band } from './band.js';
import type { Circuit } from './circuit/circuit.js';
import type { Group } from './group.js';
import type { ScanNetwork } from './network/network.js';
import type { Rlc } from './tuning-state.js';

/** What stands between the feed and free space: the equivalent circuit, or a user's full-wave model. */
export type Model =
  { readonly kind: 'circuit'; readonly circuit: Circuit } | { readonly kind: 'network'; readonly network: ScanNetwork };

/** An array's unit cell and what is asked of it. Plain data: it can be cloned to a worker, and hashed. */
export interface Design {
  readonly name: string;
  readonly description: string;
  /** The command that produced the design, if one did. */
  readonly madeBy?: string;
  readonly band: Band;
  readonly maxScanDeg: number;
  readonly vswrLimit: number;
  readonly efficiencyFloor: number;
  /** Element spacing, in x and y. */
  readonly pitchM: number;
  readonly model: Model;
  /** Empty for an array that is not tuned. */
  readonly groups: readonly Group[];
  /** Parts that no bias moves, by element. */
  readonly fixed: Readonly<Record<string, Rlc>>;
}
