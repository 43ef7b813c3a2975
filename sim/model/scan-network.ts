import type { AngleGrid, Symmetry } from '../scan/symmetry.js';

/** A complex n × n matrix at each frequency, at `(point * n + row) * n + column`. */
export interface MatrixSeries {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** The cell at one scan angle. */
export interface NetworkNode {
  readonly s: MatrixSeries;
  /** L, Hermitian: incident waves a lose the power aᴴ L a in metal, dielectric and loads, as far as the files show. */
  readonly loss?: MatrixSeries;
}

/** Words in a list of ports that name no element. `floquet` ports radiate; `matched` ones end in their own impedance. */
export const PORT_ROLES = ['feed', 'floquet', 'matched'] as const;

/** Where a model's Touchstone files are, and how to read them. */
export interface NetworkFiles {
  readonly folder: string;
  /** Each port in the files' order: one of `PORT_ROLES`, or the element across it. */
  readonly ports: readonly string[];
  /** The solver's variables for the scan angle, where they are not called theta and phi. */
  readonly thetaName?: string;
  readonly phiName?: string;
  /** The impedance of the feed and element ports, for files that were not renormalised and do not state it. */
  readonly portOhm?: number;
}

/** A unit cell from a full-wave solver: S-parameters on a grid of scan angles. Port 0 is the feed. */
export interface ScanNetwork extends AngleGrid {
  readonly files: NetworkFiles;
  readonly symmetry: Symmetry;
  /** The feed's resistance, and the reference of every port. */
  readonly feedOhm: number;
  /** Whether the feed gets half of an array element's power or all of it. Default: all, which is the safer. */
  readonly cell?: 'half' | 'whole';
  /** The element across each port after the feed. */
  readonly elements: readonly string[];
  readonly frequencyHz: readonly number[];
  /** Angle (i, j) of `thetaDeg` and `phiDeg` is at index i × phiDeg.length + j. */
  readonly nodes: readonly NetworkNode[];
  /** What the files cannot tell, or give reason to doubt. */
  readonly cautions: readonly string[];
}

/** The elements that terminate ports, each once. */
export function elementsAmong(ports: readonly string[]): string[] {
  return [...new Set(ports)].filter((port) => !PORT_ROLES.some((role) => role === port));
}
