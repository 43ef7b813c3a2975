// How the search judges a design: quickly on a sample of directions, and at intervals on a grid of the whole cone.

import type { Design } from '../model/design.js';
import { type Score, worseScore } from '../prediction/sweep.js';
import { coneDirections } from '../prediction/verify.js';
import { frequencyGrid, SWEEP_POINTS } from '../scan/band.js';
import { BROADSIDE, type Direction } from '../scan/direction.js';
import { createTuner, withEfficiencyMargin } from '../tuning/tune.js';

const CHECK_STEP_DEG = 5;
const LEAST_STEP_DEG = 0.3;
/** How many of the grid's worst nodes are followed to their peaks. */
const CLIMBERS = 12;
const FIRST_POINTS = 41;
/** A point of efficiency under the floor weighs as much as 10% of VSWR, which is more than loss can buy. */
const SHORTFALL_WEIGHT = 10;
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
  return {
    ...design,
    vswrLimit: Math.max(1, design.vswrLimit - (design.vswrLimit - 1) * VSWR_MARGIN - reserve.vswr),
    efficiencyFloor: withEfficiencyMargin(design).efficiencyFloor + reserve.efficiency,
  };
}

/** How far a score is from the design's limits, as a log ratio of VSWR: 0 or less where both are met. */
function missOf(design: Design, { worstVswr, minEfficiency }: Score): number {
  const shortfall = design.efficiencyFloor - minEfficiency;
  const mismatch = Math.log(worstVswr / design.vswrLimit);
  const miss = shortfall > 0 ? Math.max(0, mismatch) + SHORTFALL_WEIGHT * shortfall : mismatch;
  return Number.isNaN(miss) ? Infinity : miss;
}

/** A design's worst score over a grid of directions, and where it falls. */
export interface GridScore extends Score {
  readonly miss: number;
  readonly worstAt: Direction;
}

function isSame(first: Direction, second: Direction): boolean {
  return first.thetaDeg === second.thetaDeg && first.phiDeg === second.phiDeg;
}

/** Walks uphill in ever smaller steps. An optimiser learns to hide its worst peak between the nodes of any fixed grid. */
function climb(from: GridScore, maxScanDeg: number, checkAt: (direction: Direction) => GridScore): void {
  let here = from;
  for (let stepDeg = CHECK_STEP_DEG / 2; stepDeg >= LEAST_STEP_DEG; ) {
    const { thetaDeg, phiDeg } = here.worstAt;
    const around = [-stepDeg, stepDeg].flatMap((offsetDeg) => [
      { thetaDeg: Math.max(0, Math.min(maxScanDeg, thetaDeg + offsetDeg)), phiDeg },
      { thetaDeg, phiDeg: Math.max(0, Math.min(90, phiDeg + offsetDeg)) },
    ]);
    const highest = around.map(checkAt).reduce(worseMiss, here);
    if (highest === here) stepDeg /= 2;
    here = highest;
  }
}

function worseMiss(first: GridScore, second: GridScore): GridScore {
  return second.miss > first.miss ? second : first;
}

/** Tunes on the frequencies that tables are built on: at `directions`, or else on a grid of the cone and at its peaks. */
export function check(design: Design, directions?: readonly Direction[]): GridScore {
  const tune = createTuner(design, frequencyGrid(design.band));
  const seen = new Map<string, GridScore>();
  const checkAt = (direction: Direction): GridScore => {
    const key = direction.thetaDeg === 0 ? '' : `${direction.thetaDeg} ${direction.phiDeg}`;
    let found = seen.get(key);
    if (!found) {
      const { worstVswr, minEfficiency } = tune(direction);
      found = { worstVswr, minEfficiency, miss: missOf(design, { worstVswr, minEfficiency }), worstAt: direction };
      seen.set(key, found);
    }
    return found;
  };
  for (const direction of directions ?? coneDirections(design, CHECK_STEP_DEG)) checkAt(direction);
  const climbers = directions ? [] : [...seen.values()].sort((a, b) => b.miss - a.miss).slice(0, CLIMBERS);
  for (const climber of climbers) climb(climber, design.maxScanDeg, checkAt);
  const checks = [...seen.values()];
  return { ...checks.reduce(worseMiss), ...checks.reduce<Score>(worseScore, { worstVswr: 1, minEfficiency: 1 }) };
}

function likelyWorst(maxScanDeg: number): Direction[] {
  if (maxScanDeg === 0) return [BROADSIDE];
  const insideDeg = CHECK_STEP_DEG * Math.round((0.75 * maxScanDeg) / CHECK_STEP_DEG);
  return [
    ...threeAngles(maxScanDeg),
    { thetaDeg: maxScanDeg, phiDeg: 45 },
    { thetaDeg: Math.min(insideDeg, maxScanDeg), phiDeg: 90 },
  ];
}

/** The few directions and frequencies on which trials are scored. It grows where a check shows it to be blind. */
export class ScoringGrid {
  private readonly directions: Direction[];
  private points = FIRST_POINTS;

  constructor(maxScanDeg: number, directions: readonly Direction[] = likelyWorst(maxScanDeg)) {
    this.directions = [...directions];
  }

  /** Gives up once past `ceiling`, and moves the direction that showed it to the front, where it may do so again. */
  missOf(design: Design, ceiling: number): number {
    const tune = createTuner(design, frequencyGrid(design.band, this.points), { coarse: true });
    let miss = -Infinity;
    for (const [index, direction] of this.directions.entries()) {
      miss = Math.max(miss, missOf(design, tune(direction)));
      if (miss <= ceiling) continue;
      this.directions.unshift(...this.directions.splice(index, 1));
      break;
    }
    return miss;
  }

  /** Takes in a direction that was worse than the sample. If it is sampled already, the frequencies were too few. */
  learn(worst: Direction): void {
    if (this.directions.some((each) => isSame(each, worst))) this.points = Math.min(SWEEP_POINTS, 2 * this.points - 1);
    else this.directions.unshift(worst);
  }
}
