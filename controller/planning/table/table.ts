import type { Design } from '../../../sim/model/design.js';
import { type Band, SWEEP_POINTS } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import type { AngleGrid, Symmetry } from '../../../sim/scan/symmetry.js';
import { digest, modelValues } from '../../config/design/digest.js';

/** Raise this with any change to the physics or the tuner that moves a table's values: older tables become stale. */
export const SOLVER_VERSION = 1;

export const DEFAULT_STEP_DEG = 1;
export const STEP_RANGE_DEG = [0.1, 30] as const;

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
  /** The power that every bias has room for, if one was stated. */
  readonly powerDbm?: number;
  readonly symmetry: Symmetry;
  readonly groups: readonly string[];
  /** Volts across one diode, by group and then by node. */
  readonly biasV: readonly (readonly number[])[];
  readonly worstVswr: readonly number[];
  readonly minEfficiency: readonly number[];
  /** Where the design has a `coPolarFloor`. */
  readonly minCoPolarEfficiency?: readonly number[];
}

/** The band that a table is tuned for, and the step between its angles. */
export interface TableScope {
  /** Part of the design's band to tune for. Default: all of it. */
  readonly band?: Band;
  readonly stepDeg?: number;
}

/** A hash of everything that a table's values depend on. Names of the design and of its files are no part of it. */
export function tableKey(design: Design, { band = design.band, stepDeg = DEFAULT_STEP_DEG }: TableScope = {}): string {
  const { model, groups, fixed, maxScanDeg, efficiencyFloor, coPolarFloor, powerDbm, biasError } = design;
  return digest({
    solver: [SOLVER_VERSION, SWEEP_POINTS],
    model: modelValues(design),
    ...{ groups, fixed, maxScanDeg, efficiencyFloor, band, stepDeg, coPolarFloor },
    ...(powerDbm !== undefined && { powerDbm, biasError, cell: 'network' in model ? model.network.cell : undefined }),
    ...(design.halves === 'joined' && { joinedAtM: design.pitchM }),
  });
}

/** A table without its lists: what it covers, and the worst that was predicted at any node. */
export interface TableSummary extends Pick<Table, 'design' | 'key' | 'band' | 'stepDeg' | 'symmetry' | 'groups'> {
  readonly angleCount: number;
  readonly worstVswr: number;
  readonly worstVswrAt: Direction;
  readonly minEfficiency: number;
  readonly minCoPolarEfficiency?: number;
  readonly powerDbm: number | null;
}

export function summariseTable(table: Table): TableSummary {
  const { design, key, band, stepDeg, symmetry, groups, thetaDeg, phiDeg, worstVswr } = table;
  const worst = worstVswr.reduce((found, vswr, node) => (vswr > worstVswr[found] ? node : found), 0);
  return {
    ...{ design, key, band, stepDeg, symmetry, groups },
    angleCount: worstVswr.length,
    worstVswr: worstVswr[worst],
    worstVswrAt: { thetaDeg: thetaDeg[Math.floor(worst / phiDeg.length)], phiDeg: phiDeg[worst % phiDeg.length] },
    minEfficiency: table.minEfficiency.reduce((least, efficiency) => Math.min(least, efficiency)),
    minCoPolarEfficiency: table.minCoPolarEfficiency?.reduce((least, share) => Math.min(least, share)),
    powerDbm: table.powerDbm ?? null,
  };
}

/** A design, with the table that was built from it. */
export interface TabledDesign {
  readonly design: Design;
  readonly table: Table;
}
