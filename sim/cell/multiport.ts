/**
 * The far field of the main beam, as rows indexed `point * n + port`: incident waves a radiate |Σ co·a|² watts in the
 * wanted polarisation (Ludwig 3), and |Σ cross·a|² in the other.
 */
export interface RadiationRows {
  readonly coRe: Float64Array;
  readonly coIm: Float64Array;
  readonly crossRe: Float64Array;
  readonly crossIm: Float64Array;
}

/**
 * The cell at one scan angle as a linear network: port 0 is the feed, and each further port is terminated by a
 * series R, L, C. S need not be symmetric. With no `radiation`, power that leaves by no port, less the loss below,
 * counts as radiated.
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
  readonly radiation?: RadiationRows;
  /** The share of an array element's power that this feed gets: 0.5 for a half cell. Default: all of it. */
  readonly powerShare?: number;
}
