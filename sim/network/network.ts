import type { AngleGrid, Symmetry } from '../symmetry.js';

/** A complex n × n matrix at each frequency, at `(point * n + row) * n + column`. */
export interface MatrixSeries {
  readonly re: readonly number[];
  readonly im: readonly number[];
}

/** The cell at one scan angle. */
export interface NetworkNode {
  readonly s: MatrixSeries;
  /** L, Hermitian: incident waves a burn the power aᴴ L a in metal and dielectric. Known only with Floquet ports. */
  readonly loss?: MatrixSeries;
}

/** A unit cell from a full-wave solver: S-parameters on a grid of scan angles. Port 0 is the feed. */
export interface ScanNetwork extends AngleGrid {
  /** Where the files were read from. */
  readonly folder: string;
  readonly symmetry: Symmetry;
  /** The feed's resistance, and the reference of every port. */
  readonly feedOhm: number;
  /** The element across each port after the feed. */
  readonly elements: readonly string[];
  readonly frequencyHz: readonly number[];
  /** Angle (i, j) of `thetaDeg` and `phiDeg` is at index i × phiDeg.length + j. */
  readonly nodes: readonly NetworkNode[];
}
