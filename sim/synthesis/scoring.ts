// How the search judges a design: how far it misses its limits, and where in the cone it misses most.

import { type Design, symmetryOf } from '../model/design.js';
import { floorShortfall, roomShortfallDb, worseScore } from '../prediction/shortfall.js';
import type { Score } from '../prediction/sweep.js';
import { coneDirections } from '../prediction/verify.js';
import { frequencyGrid } from '../scan/band.js';
import { BROADSIDE, type Direction } from '../scan/direction.js';
import { PHI_SPAN_DEG } from '../scan/symmetry.js';
import { createTuner, withEfficiencyMargin } from '../tuning/tune.js';
import { findPeaks } from './peaks.js';

export const CHECK_STEP_DEG = 5;
const LEAST_STEP_DEG = 0.3;
/** How many of the grid's worst nodes are followed to their peaks. */
const CLIMBERS = 12;
/** A point of efficiency under the floor weighs as much as 10% of VSWR, which is more than loss can buy. */
const SHORTFALL_WEIGHT = 10;
/** Each dB of RF power for which no bias has room weighs as much. */
const ROOM_WEIGHT = 0.1;
/** The share of VSWR − 1 kept in hand, for the directions and frequencies between those scored. */
const VSWR_MARGIN = 0.003;

/** Broadside, and the edge of the cone in the E- and H-planes: the angles at which the dissertation optimises. */
export function threeAngles(maxScanDeg: number): Direction[] {
  return [BROADSIDE, { thetaDeg: maxScanDeg, phiDeg: 0 }, { thetaDeg: maxScanDeg, phiDeg: 90 }];
}

/** VSWR and efficiency to keep in hand beyond the usual margins. */
export interface Reserve {
  readonly vswr: number;
  readonly efficiency: number;
}

/** The design with its limits drawn in a little. */
export function withMargins(design: Design, reserve: Reserve = { vswr: 0, efficiency: 0 }): Design {
  const tuned = withEfficiencyMargin(design);
  return {
    ...tuned,
    vswrLimit: Math.max(1, design.vswrLimit - (design.vswrLimit - 1) * VSWR_MARGIN - reserve.vswr),
    efficiencyFloor: tuned.efficiencyFloor + reserve.efficiency,
    ...(tuned.coPolarFloor !== undefined && { coPolarFloor: tuned.coPolarFloor + reserve.efficiency }),
  };
}

/** How far a score is from the design's limits, as a log ratio of VSWR: 0 or less where all are met. */
export function missOf(design: Design, score: Score): number {
  const shortfall =
    SHORTFALL_WEIGHT * Math.max(0, floorShortfall(design, score)) +
    ROOM_WEIGHT * Math.max(0, roomShortfallDb(design, score));
  const mismatch = Math.log(score.worstVswr / design.vswrLimit);
  const miss = shortfall === 0 ? mismatch : Math.max(0, mismatch) + shortfall;
  return Number.isNaN(miss) ? Infinity : miss;
}

/** A design's worst score over a grid of directions, and where it falls. */
export interface GridScore extends Score {
  readonly miss: number;
  readonly worstAt: Direction;
}

/** Walks uphill in ever smaller steps. An optimiser learns to hide its worst peak between the nodes of any fixed grid. */
function climb(from: GridScore, design: Design, checkAt: (direction: Direction) => GridScore): void {
  const { maxScanDeg } = design;
  const [firstDeg, lastDeg] = PHI_SPAN_DEG[symmetryOf(design)];
  let here = from;
  for (let stepDeg = CHECK_STEP_DEG / 2; stepDeg >= LEAST_STEP_DEG; ) {
    const { thetaDeg, phiDeg } = here.worstAt;
    const around = [-stepDeg, stepDeg].flatMap((offsetDeg) => [
      { thetaDeg: Math.max(0, Math.min(maxScanDeg, thetaDeg + offsetDeg)), phiDeg },
      { thetaDeg, phiDeg: Math.max(firstDeg, Math.min(lastDeg, phiDeg + offsetDeg)) },
    ]);
    const highest = around.map(checkAt).reduce(worseMiss, here);
    if (highest === here) stepDeg /= 2;
    here = highest;
  }
}

function worseMiss(first: GridScore, second: GridScore): GridScore {
  return second.miss > first.miss ? second : first;
}

/**
 * Tunes on the frequencies that tables are built on: at `directions`, or else on a grid of the cone and at its peaks.
 * A geometry is also searched for resonances between those frequencies.
 */
export function check(design: Design, directions?: readonly Direction[]): GridScore {
  const tune = createTuner(design, frequencyGrid(design.band));
  const seen = new Map<string, GridScore>();
  const checkAt = (direction: Direction): GridScore => {
    const key = direction.thetaDeg === 0 ? '' : `${direction.thetaDeg} ${direction.phiDeg}`;
    let found = seen.get(key);
    if (!found) {
      const { bias, ...tuned } = tune(direction);
      const peaks: Score[] = design.model.kind === 'geometry' ? findPeaks(design, direction, bias) : [];
      const score = peaks.reduce(worseScore, worseScore(tuned, tuned));
      found = { ...score, miss: missOf(design, score), worstAt: direction };
      seen.set(key, found);
    }
    return found;
  };
  for (const direction of directions ?? coneDirections(design, CHECK_STEP_DEG)) checkAt(direction);
  const climbers = directions ? [] : [...seen.values()].sort((a, b) => b.miss - a.miss).slice(0, CLIMBERS);
  for (const climber of climbers) climb(climber, design, checkAt);
  return worstOf([...seen.values()]);
}

/** The worst of each figure, and the direction of the worst miss. */
export function worstOf(checks: readonly GridScore[]): GridScore {
  return { ...checks.reduce(worseMiss), ...checks.reduce<Score>(worseScore, { worstVswr: 1, minEfficiency: 1 }) };
}
