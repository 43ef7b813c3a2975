import { polarisationsOf } from '../../../sim/cell/parts.js';
import type { Design } from '../../../sim/model/design.js';
import type { Polarisation } from '../../../sim/model/group.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { scorers } from '../../../sim/prediction/score.js';
import { floorShortfall, roomShortfallDb } from '../../../sim/prediction/shortfall.js';
import type { Score } from '../../../sim/prediction/sweep.js';
import { type Band, isSameBand } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { hasRoom, moveIntoRoom } from '../../../sim/tuning/keep-room.js';
import { solveBias } from '../../../sim/tuning/tune.js';
import { blendedBias, cellAround, isSmooth, nodeBias } from './cell.js';
import type { Table, TabledDesign } from './table.js';

/** Efficiency left in hand for a DAC's rounding. */
const ROUNDING_MARGIN = 0.0001;

/** A blend this near in VSWR to the tuned nodes round it has not fallen between two optima. */
const VSWR_SLACK = 0.0005;

function floorLack(design: Design, score: Score): number {
  return Math.max(0, floorShortfall(design, score) + ROUNDING_MARGIN);
}

/** The index of the best score: first by room for the design's power, then by its floors, and then by VSWR. */
export function bestScore(scores: readonly Score[], design: Design): number {
  const roomLack = (score: Score): number => (hasRoom(design, score) ? 0 : 1 + roomShortfallDb(design, score));
  return scores.reduce((best, score, index) => {
    const rival = scores[best];
    const gain =
      roomLack(rival) - roomLack(score) ||
      floorLack(design, rival) - floorLack(design, score) ||
      rival.worstVswr - score.worstVswr;
    return gain > 0 ? index : best;
  }, 0);
}

type SideScorer = { readonly side: Polarisation; readonly aim: ReturnType<typeof scorers> };

/** Setting a model up takes longer than a lookup, so each design keeps it for the band that it was last asked in. */
const prepared = new WeakMap<Design, { readonly band: Band; readonly sides: readonly SideScorer[] }>();

function sidesOf({ band }: Table, design: Design): readonly SideScorer[] {
  const known = prepared.get(design);
  if (known?.band === band) return known.sides;
  const sides = polarisationsOf(design).map((side) => ({ side, aim: scorers(design, band, side) }));
  prepared.set(design, { band, sides });
  return sides;
}

/**
 * The bias for a direction in the cone, from the table built for `design`. The optimum can jump between nodes, and
 * the mean of two good states can be a bad one, so where the corners differ, their blend is scored at the direction
 * itself. If it is worse than they promise, they are scored there too and the best is taken. With a power
 * or a co-polar floor every blend is scored, and one that lacks room is moved into it.
 * @throws InputError if no bias has room for the design's power.
 */
export function lookup(table: Table, design: Design, direction: Direction): Bias {
  const cell = cellAround(table, direction);
  const blend = blendedBias(table, design, cell);
  const corners = cell.nodes.filter((_, corner) => cell.weights[corner] > 0);
  const isDemanding = design.powerDbm !== undefined || design.coPolarFloor !== undefined;
  if (!isDemanding && isSmooth(table, design, corners)) return blend;

  const promisedVswr = cell.nodes.reduce((sum, node, corner) => sum + cell.weights[corner] * table.worstVswr[node], 0);
  const bias = { ...blend };
  for (const { side, aim } of sidesOf(table, design)) {
    const score = aim(direction);
    let best = moveIntoRoom(design, blend, score);
    const keepsPromise = floorLack(design, best.score) === 0 && best.score.worstVswr <= promisedVswr + VSWR_SLACK;
    if (!(keepsPromise && hasRoom(design, best.score))) {
      const states = [best, ...corners.map((node) => moveIntoRoom(design, nodeBias(table, design, node), score))];
      const scores = states.map((state) => state.score);
      best = states[bestScore(scores, design)];
    }
    if (!hasRoom(design, best.score)) return solveBias(design, direction, table.band);
    for (const { name, polarisation } of design.groups) {
      if (polarisation === side) bias[name] = best.bias[name];
    }
  }
  return bias;
}

/** From the table for the design's whole band. A narrower one is tuned on the spot. */
export function biasAt({ design, table }: TabledDesign, direction: Direction, band: Band): Bias {
  return isSameBand(band, design.band) ? lookup(table, design, direction) : solveBias(design, direction, band);
}
