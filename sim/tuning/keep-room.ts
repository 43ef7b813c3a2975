import { InputError } from '../base/input-error.js';
import type { Design } from '../model/design.js';
import { commandRange } from '../model/group.js';
import { biasErrorOf, roomV, rootWatts } from '../model/room.js';
import type { Bias } from '../model/tuning-state.js';
import { formatPower } from '../prediction/rf-power.js';
import { roomShortfallDb } from '../prediction/shortfall.js';
import type { Score } from '../prediction/sweep.js';
import { type Direction, formatDirection } from '../scan/direction.js';

/** Power kept in hand when tuning, for the directions and frequencies between those tuned. */
export const POWER_MARGIN_DB = 0.1;
/** What must be left of that in the direction itself, for the frequencies between those scored. */
const LEAST_MARGIN_DB = 0.03;
const MOST_MOVES = 4;

export interface ScoredBias {
  readonly bias: Bias;
  readonly score: Score;
}

/** Whether a bias that will be applied has room for the design's power, if it has one. */
export function hasRoom(design: Design, score: Score): boolean {
  return roomShortfallDb(design, score) <= -LEAST_MARGIN_DB;
}

/**
 * Moves each group that lacks room away from the limit that it is near, by what it lacks. That changes the swing a
 * little, so it is repeated. The result may still lack room.
 */
export function moveIntoRoom(design: Design, start: Bias, scoreOf: (bias: Bias) => Score): ScoredBias {
  let bias = start;
  let score = scoreOf(bias);
  for (let move = 0; move < MOST_MOVES && design.powerDbm !== undefined && !hasRoom(design, score); move++) {
    const moved = { ...bias };
    for (const group of design.groups) {
      const peak = score.peakVPerRootW?.[group.name];
      if (group.kind !== 'varactor' || peak === undefined) continue;
      const diodeV = bias[group.name];
      const lackV =
        peak * rootWatts(design.powerDbm + POWER_MARGIN_DB) - roomV(group, diodeV, biasErrorOf(design, group));
      const inward = Math.sign(group.diode.ratedV / 2 - group.biasGain * diodeV - group.biasOffsetV);
      const { minV, maxV } = commandRange(group);
      if (lackV > 0) moved[group.name] = Math.max(minV, Math.min(maxV, diodeV + (inward * lackV) / group.biasGain));
    }
    bias = moved;
    score = scoreOf(bias);
  }
  return { bias, score };
}

/**
 * The refusal of a power that no bias has room for.
 * @param mostDbm The most that the best bias has room for, in the worst direction.
 */
export function noRoom({ name, powerDbm = 0 }: Design, mostDbm: number, at: Direction): InputError {
  const workingDbm = Math.floor(10 * (mostDbm - POWER_MARGIN_DB) - 0.1) / 10;
  const advice = Number.isFinite(workingDbm)
    ? `${formatPower(workingDbm)} would have room, though the match worsens near that limit. ` +
      'A narrower band or more diodes in series allow more.'
    : "No power has room: widen the groups' ranges of bias, or tighten the channels' tolerances.";
  return new InputError(
    `No bias of ${name} leaves the diodes room for ${formatPower(powerDbm)} at ${formatDirection(at)}. ${advice}`,
    'no_room',
  );
}
