import { polarisationsOf } from '../../../sim/cell/parts.js';
import type { Design } from '../../../sim/model/design.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { type Score, scorer } from '../../../sim/prediction/sweep.js';
import { coneDirections, type Verification, type VerifyOptions, verifyCone } from '../../../sim/prediction/verify.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { blendedBias, cellAround, isSmooth, nodeBias } from './cell.js';
import type { Table } from './table.js';

/** Efficiency left in hand for a DAC's rounding. */
const ROUNDING_MARGIN = 0.0001;

/** A blend this near in VSWR to the tuned nodes round it has not fallen between two optima. */
const VSWR_SLACK = 0.0005;

/** The index of the best score: the least VSWR among those that hold the floor, or else the highest efficiency. */
export function bestScore(scores: readonly Score[], efficiencyFloor: number): number {
  const shortfall = ({ minEfficiency }: Score): number =>
    Math.max(0, efficiencyFloor + ROUNDING_MARGIN - minEfficiency);
  return scores.reduce((best, score, index) => {
    const gain = shortfall(scores[best]) - shortfall(score) || scores[best].worstVswr - score.worstVswr;
    return gain > 0 ? index : best;
  }, 0);
}

/**
 * The bias for a direction in the cone, from the table built for `design`. The optimum can jump between nodes, and
 * the mean of two good states can be a bad one, so where the corners differ, their blend is scored at the direction
 * itself. If it is worse than they promise, they are scored there too and the best is taken.
 */
export function lookup(table: Table, design: Design, direction: Direction): Bias {
  const cell = cellAround(table, direction);
  const blend = blendedBias(table, design, cell);
  const corners = cell.nodes.filter((_, corner) => cell.weights[corner] > 0);
  if (isSmooth(table, design, corners)) return blend;

  const promisedVswr = cell.nodes.reduce((sum, node, corner) => sum + cell.weights[corner] * table.worstVswr[node], 0);
  const bias = { ...blend };
  for (const side of polarisationsOf(design)) {
    const score = scorer(design, direction, table.band, side);
    const blended = score(blend);
    const holdsFloor = blended.minEfficiency >= design.efficiencyFloor + ROUNDING_MARGIN;
    if (holdsFloor && blended.worstVswr <= promisedVswr + VSWR_SLACK) continue;
    const states = corners.map((node) => nodeBias(table, design, node));
    const best = [blend, ...states][bestScore([blended, ...states.map(score)], design.efficiencyFloor)];
    for (const { name, polarisation } of design.groups) {
      if (polarisation === side) bias[name] = best[name];
    }
  }
  return bias;
}

/** The limits to verify a table against, and how its bias is read. */
export interface TableVerifyOptions extends Omit<VerifyOptions, 'band' | 'directions'> {
  /** Default: `lookup`. */
  readonly biasAt?: (direction: Direction) => Bias;
}

/**
 * Verifies what a table gives at its nodes, half-way between them and at the centres of its cells. A coarse table is
 * checked at about 1° all the same.
 */
export function verifyTable(table: Table, design: Design, options: TableVerifyOptions = {}): Verification {
  const { biasAt = (direction) => lookup(table, design, direction), ...rest } = options;
  const stepDeg = table.stepDeg / (2 * Math.ceil(table.stepDeg / 2));
  return verifyCone(design, biasAt, { ...rest, band: table.band, directions: coneDirections(design, stepDeg) });
}
