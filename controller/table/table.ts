import { createHash, type Hash } from 'node:crypto';
import { type Band, SWEEP_POINTS } from '../../sim/band.js';
import type { Design, Model } from '../../sim/design.js';
import type { AngleGrid, Symmetry } from '../../sim/symmetry.js';

/** Raise this with any change to the physics or the tuner that moves a table's values: older tables become stale. */
export const SOLVER_VERSION = 1;

export const DEFAULT_STEP_DEG = 1;

/** The best bias at each node of a grid. Node (i, j) of `thetaDeg` and `phiDeg` is at index i × phiDeg.length + j. */
export interface Table extends AngleGrid {
  /** `tableKey` of what it was built from. */
  readonly key: string;
  readonly solverVersion: number;
  /** The design's name. */
  readonly design: string;
  /** The bundled name or the path that the design was loaded from, where known. */
  readonly source?: string;
  readonly band: Band;
  readonly stepDeg: number;
  readonly symmetry: Symmetry;
  readonly groups: readonly string[];
  /** Volts across one diode, by group and then by node. */
  readonly biasV: readonly (readonly number[])[];
  readonly worstVswr: readonly number[];
  readonly minEfficiency: readonly number[];
}

export interface TableScope {
  /** Part of the design's band to tune for. Default: all of it. */
  readonly band?: Band;
  readonly stepDeg?: number;
}

function feed(hash: Hash, value: unknown): void {
  if (value instanceof Float64Array || (Array.isArray(value) && value.every(Number.isFinite))) {
    const numbers = new Float64Array(value);
    // JSON writes −0 as 0.
    for (let at = numbers.indexOf(0); at >= 0; at = numbers.indexOf(0, at + 1)) numbers[at] = 0;
    hash.update(`[${numbers.length}]`).update(numbers);
  } else if (typeof value === 'object' && value !== null) {
    const entries = Object.entries(value).filter(([, field]) => field !== undefined);
    hash.update(`{${entries.length}}`);
    for (const [key, field] of entries.sort(([a], [b]) => (a < b ? -1 : 1))) {
      feed(hash.update(JSON.stringify(key)), field);
    }
  } else {
    hash.update(`${JSON.stringify(value)},`);
  }
}

/** SHA-256 of plain data. Key order does not count, and a trip through JSON does not change it. */
export function digest(value: object): string {
  const hash = createHash('sha256');
  feed(hash, value);
  return hash.digest('hex');
}

/** A model's values, without where its files are or what is said of them. */
export function modelValues(model: Model): object {
  return model.kind === 'circuit' ? model.circuit : { ...model.network, files: undefined, cautions: undefined };
}

/** A hash of everything that a table's values depend on. Names of the design and of its files are no part of it. */
export function tableKey(design: Design, { band = design.band, stepDeg = DEFAULT_STEP_DEG }: TableScope = {}): string {
  const { model, groups, fixed, maxScanDeg, efficiencyFloor } = design;
  return digest({
    solver: [SOLVER_VERSION, SWEEP_POINTS],
    model: modelValues(model),
    ...{ groups, fixed, maxScanDeg, efficiencyFloor, band, stepDeg },
  });
}
