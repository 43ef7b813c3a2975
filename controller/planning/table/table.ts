import type { Design } from '../../../sim/model/design.js';
import { type Band, SWEEP_POINTS } from '../../../sim/scan/band.js';
import type { AngleGrid, Symmetry } from '../../../sim/scan/symmetry.js';
import { digest, modelValues } from '../../config/design/digest.js';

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
  /** The design's bundled name, or its path from the table file's folder. Older files hold an absolute path. */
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

/** A hash of everything that a table's values depend on. Names of the design and of its files are no part of it. */
export function tableKey(design: Design, { band = design.band, stepDeg = DEFAULT_STEP_DEG }: TableScope = {}): string {
  const { model, groups, fixed, maxScanDeg, efficiencyFloor } = design;
  return digest({
    solver: [SOLVER_VERSION, SWEEP_POINTS],
    model: modelValues(model),
    ...{ groups, fixed, maxScanDeg, efficiencyFloor, band, stepDeg },
  });
}
