import type { Design } from '../model/design.js';
import { coneGrid } from '../model/design.js';
import { tuningFor } from '../model/group.js';
import type { Bias } from '../model/tuning-state.js';
import { type Band, frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { safePowerDbm } from './rf-power.js';
import { predictor } from './sweep.js';

/** Three intervals for each one of the sweeps that tables are built on. */
export const VERIFY_POINTS = 601;

const LISTED_MISSES = 10;
/** A bias with no room ranks with a VSWR of twice the limit. */
const NO_ROOM_EXCESS = 1;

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
  /** Null for an imported model. */
  readonly minCoPolarEfficiency: number | null;
  /** The most power that the bias has room for, after the rig's tolerances. Null if it has no room, or no diode. */
  readonly maxPowerDbm: number | null;
}

/** The predicted worst case over a set of directions, and whether it meets the limits. */
export interface Verification {
  /** Whether every direction meets the limits and the floors, and has room for the power. */
  readonly passed: boolean;
  readonly band: Band;
  readonly vswrLimit: number;
  readonly efficiencyFloor: number;
  readonly coPolarFloor: number | null;
  readonly powerDbm: number | null;
  readonly directionCount: number;
  readonly frequencyCount: number;
  readonly worstVswr: number;
  readonly worstVswrAt: Direction;
  readonly minEfficiency: number;
  readonly minEfficiencyAt: Direction;
  /** These two are null for an imported model. */
  readonly minCoPolarEfficiency: number | null;
  readonly minCoPolarEfficiencyAt: Direction | null;
  /** The most power that has room in every direction. Null if some direction has no room, or there is no diode. */
  readonly maxPowerDbm: number | null;
  readonly maxPowerAt: Direction;
  /** Directions whose bias has no room for `powerDbm`. They are among the misses. */
  readonly noRoomCount: number;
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
export function directionScorer(
  design: Design,
  { band = design.band, points = VERIFY_POINTS }: VerifyOptions,
): (at: Direction, bias: Bias) => DirectionScore {
  const predict = predictor(design, frequencyGrid(band, points));
  return (direction, bias) => {
    const { worstVswr, minEfficiency, minCoPolarEfficiency, rf } = predict(direction, tuningFor(design, bias));
    const mostDbm = safePowerDbm(design, bias, rf.peakVPerRootW);
    return {
      ...direction,
      worstVswr: worstVswr || Number.POSITIVE_INFINITY,
      minEfficiency: minEfficiency || 0,
      minCoPolarEfficiency: Number.isNaN(minCoPolarEfficiency) ? 0 : minCoPolarEfficiency,
      maxPowerDbm: Number.isFinite(mostDbm) ? mostDbm : null,
    };
  };
}

function placeOf({ thetaDeg, phiDeg }: Direction): Direction {
  return { thetaDeg, phiDeg };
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
  const { directions = coneDirections(design, 1), onProgress } = options;
  const scoreAt = directionScorer(design, options);
  const scores = directions.map((direction, index) => {
    onProgress?.(index + 1, directions.length);
    return scoreAt(direction, biasAt(direction));
  });
  return judgeScores(design, scores, options);
}

/** What the scores of `directionScorer` come to. */
export function judgeScores(design: Design, scores: readonly DirectionScore[], options: VerifyOptions): Verification {
  const { band = design.band, vswrLimit = design.vswrLimit, efficiencyFloor = design.efficiencyFloor } = options;
  const { points = VERIFY_POINTS } = options;
  const { coPolarFloor = null, powerDbm = null } = design;
  const worst = scores.reduce((a, b) => (b.worstVswr > a.worstVswr ? b : a));
  const lossiest = scores.reduce((a, b) => (b.minEfficiency < a.minEfficiency ? b : a));
  const leastCoPolar = scores.reduce((a, b) => ((b.minCoPolarEfficiency ?? 1) < (a.minCoPolarEfficiency ?? 1) ? b : a));
  const tightest = scores.reduce((a, b) => ((b.maxPowerDbm ?? -Infinity) < (a.maxPowerDbm ?? -Infinity) ? b : a));
  const hasDiodes = design.groups.some(({ kind }) => kind === 'varactor');
  const lacksRoom = ({ maxPowerDbm }: DirectionScore): boolean =>
    hasDiodes && powerDbm !== null && (maxPowerDbm ?? -Infinity) < powerDbm;
  const excess = (score: DirectionScore): number =>
    Math.max(
      score.worstVswr / vswrLimit - 1,
      efficiencyFloor - score.minEfficiency,
      (coPolarFloor ?? 0) - (score.minCoPolarEfficiency ?? 1),
      lacksRoom(score) ? NO_ROOM_EXCESS : -1,
    );
  const misses = scores.filter((score) => excess(score) > 0).sort((a, b) => excess(b) - excess(a));
  return {
    passed: misses.length === 0,
    band,
    vswrLimit,
    efficiencyFloor,
    coPolarFloor,
    powerDbm,
    directionCount: scores.length,
    frequencyCount: points,
    worstVswr: worst.worstVswr,
    worstVswrAt: placeOf(worst),
    minEfficiency: lossiest.minEfficiency,
    minEfficiencyAt: placeOf(lossiest),
    minCoPolarEfficiency: leastCoPolar.minCoPolarEfficiency,
    minCoPolarEfficiencyAt: leastCoPolar.minCoPolarEfficiency === null ? null : placeOf(leastCoPolar),
    maxPowerDbm: tightest.maxPowerDbm,
    maxPowerAt: placeOf(tightest),
    noRoomCount: scores.filter(lacksRoom).length,
    missCount: misses.length,
    misses: misses.slice(0, LISTED_MISSES),
  };
}
