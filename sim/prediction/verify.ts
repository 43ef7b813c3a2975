import { polarisationsOf } from '../cell/parts.js';
import type { Design } from '../model/design.js';
import { coneGrid } from '../model/design.js';
import { tuningFor } from '../model/group.js';
import type { Bias } from '../model/tuning-state.js';
import { type Band, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { sweep } from './sweep.js';

/** Three intervals for each one of the sweeps that tables are built on. */
export const VERIFY_POINTS = 601;

const LISTED_MISSES = 10;

/** What to verify, and against which limits. The design's own are the defaults. */
export interface VerifyOptions {
  /** These three default to the design's. */
  readonly band?: Band;
  readonly vswrLimit?: number;
  readonly efficiencyFloor?: number;
  /** Default: the cone at 1° steps. */
  readonly directions?: readonly Direction[];
  /** Frequencies across the band. */
  readonly points?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** The worst VSWR and the least efficiency over the band, in one direction. */
export interface DirectionScore extends Direction {
  readonly worstVswr: number;
  readonly minEfficiency: number;
}

/** The predicted worst case over a set of directions, and whether it meets the limits. */
export interface Verification {
  /** Whether every direction meets both limits. */
  readonly passed: boolean;
  readonly band: Band;
  readonly vswrLimit: number;
  readonly efficiencyFloor: number;
  readonly directionCount: number;
  readonly frequencyCount: number;
  readonly worstVswr: number;
  readonly worstVswrAt: Direction;
  readonly minEfficiency: number;
  readonly minEfficiencyAt: Direction;
  readonly missCount: number;
  /** The ten that miss by most. */
  readonly misses: readonly DirectionScore[];
}

/** The directions of `coneGrid`, row by row. */
export function coneDirections(design: Design, stepDeg: number): Direction[] {
  const grid = coneGrid(design, stepDeg);
  return grid.thetaDeg.flatMap((thetaDeg) => grid.phiDeg.map((phiDeg) => ({ thetaDeg, phiDeg })));
}

/** A value that is not a number counts as the worst there is. */
function scoreAt(design: Design, direction: Direction, bias: Bias, frequencyHz: Float64Array): DirectionScore {
  const tuning = tuningFor(design, bias);
  let worstVswr = 1;
  let minEfficiency = 1;
  for (const polarisation of polarisationsOf(design)) {
    const { vswr, efficiency } = sweep(design, direction, tuning, frequencyHz, polarisation);
    for (let i = 0; i < frequencyHz.length; i++) {
      worstVswr = Math.max(worstVswr, vswr[i]);
      minEfficiency = Math.min(minEfficiency, efficiency[i]);
    }
  }
  return { ...direction, worstVswr: worstVswr || Number.POSITIVE_INFINITY, minEfficiency: minEfficiency || 0 };
}

/**
 * Sweeps `design` in many directions at the bias that `biasAt` gives, and judges it by the design's limits.
 * The bias may come from anywhere: a table, a tuner, or a table made for another design.
 */
export function verifyCone(
  design: Design,
  biasAt: (direction: Direction) => Bias,
  options: VerifyOptions = {},
): Verification {
  const { band = design.band, vswrLimit = design.vswrLimit, efficiencyFloor = design.efficiencyFloor } = options;
  const { directions = coneDirections(design, 1), points = VERIFY_POINTS, onProgress } = options;
  const frequencyHz = frequencyGrid(band, points);
  const scores = directions.map((direction, index) => {
    onProgress?.(index + 1, directions.length);
    return scoreAt(design, direction, biasAt(direction), frequencyHz);
  });
  const worst = scores.reduce((a, b) => (b.worstVswr > a.worstVswr ? b : a));
  const lossiest = scores.reduce((a, b) => (b.minEfficiency < a.minEfficiency ? b : a));
  const excess = ({ worstVswr, minEfficiency }: DirectionScore): number =>
    Math.max(worstVswr / vswrLimit - 1, efficiencyFloor - minEfficiency);
  const misses = scores.filter((score) => excess(score) > 0).sort((a, b) => excess(b) - excess(a));
  return {
    passed: misses.length === 0,
    band,
    vswrLimit,
    efficiencyFloor,
    directionCount: directions.length,
    frequencyCount: points,
    worstVswr: worst.worstVswr,
    worstVswrAt: { thetaDeg: worst.thetaDeg, phiDeg: worst.phiDeg },
    minEfficiency: lossiest.minEfficiency,
    minEfficiencyAt: { thetaDeg: lossiest.thetaDeg, phiDeg: lossiest.phiDeg },
    missCount: misses.length,
    misses: misses.slice(0, LISTED_MISSES),
  };
}
