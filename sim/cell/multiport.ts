/**
 * The cell at one scan angle as a linear network: port 0 is the feed, and each further port is terminated by a
 * series R, L, C. Power that leaves by no port, less the loss below, counts as radiated. S need not be symmetric.
 */
export interface Multiport {
  /** The element across each port after the feed. */
  readonly elements: readonly string[];
  /** Reference resistance of every port; at the feed it is also the source's. */
  readonly referenceOhm: number;
  readonly frequencyHz: ArrayLike<number>;
  /** S-parameters of n ports, at `(point * n + row) * n + column`. */
  readonly sRe: Float64Array;
  readonly sIm: Float64Array;
  /** A Hermitian matrix L, indexed like S: incident waves a leave aᴴ·L·a watts as heat inside the structure. */
  readonly lossRe?: Float64Array;
  readonly lossIm?: Float64Array;
}
