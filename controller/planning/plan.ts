import { steeringDelays } from '../../sim/beam/pattern.js';
import type { Design } from '../../sim/model/design.js';
import { tuningFor } from '../../sim/model/group.js';
import type { Tuning } from '../../sim/model/tuning-state.js';
import { type predict, predictor } from '../../sim/prediction/sweep.js';
import type { Band } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import type { Rig } from '../config/rig/rig.js';

function warningsFor(design: Design, { worstVswr, minEfficiency }: Prediction): string[] {
  const warnings: string[] = [];
  if (!(worstVswr <= design.vswrLimit)) {
    warnings.push(`Predicted VSWR reaches ${worstVswr.toFixed(3)}, over the design's limit of ${design.vswrLimit}.`);
  }
  if (!(minEfficiency >= design.efficiencyFloor)) {
    warnings.push(
      `Predicted efficiency falls to ${minEfficiency.toFixed(3)}, under the design's floor of ${design.efficiencyFloor}.`,
    );
  }
  return warnings;
}

/** A plan's VSWR and efficiency have nine decimals: far finer than the model, and several times faster to send. */
export const PREDICTION_SCALE = 1e9;

function round(value: number): number {
  return Math.round(value * PREDICTION_SCALE) / PREDICTION_SCALE;
}

function rounded({ frequencyHz, vswr, efficiency, worstVswr, minEfficiency }: ReturnType<typeof predict>): Prediction {
  for (let i = 0; i < vswr.length; i++) {
    vswr[i] = round(vswr[i]);
    efficiency[i] = round(efficiency[i]);
  }
  return { frequencyHz, vswr, efficiency, worstVswr: round(worstVswr), minEfficiency: round(minEfficiency) };
}

const wholeBandPredictors = new WeakMap<Design, ReturnType<typeof predictor>>();

function predictorFor(design: Design, band: Band): ReturnType<typeof predictor> {
  if (band !== design.band) return predictor(design, band);
  const known = wholeBandPredictors.get(design) ?? predictor(design);
  wholeBandPredictors.set(design, known);
  return known;
}

/** Summing differences keeps the mean of equal values exact. */
function meanDiodeV({ channels }: Rig, group: string, volts: readonly number[]): number {
  let [first, sum, count] = [0, 0, 0];
  for (let i = 0; i < channels.length; i++) {
    if (channels[i].group !== group) continue;
    const diodeV = volts[i] / channels[i].diodesInBiasChain;
    if (count++ === 0) first = diodeV;
    sum += diodeV - first;
  }
  return first + sum / count;
}

/**
 * The plan that a set of channel voltages amounts to. The model has one cell, so each group is predicted at the mean
 * of its channels' volts across one diode.
 * @param volts At the array, in the order of the rig's channels.
 */
export function planFrom(
  rig: Rig,
  design: Design,
  { direction, band }: { direction: Direction; band: Band },
  volts: readonly number[],
): Plan {
  const bias: Record<string, number> = {};
  for (const { name } of design.groups) bias[name] = meanDiodeV(rig, name, volts);
  const tuning = tuningFor(design, bias);
  const prediction = rounded(predictorFor(design, band)(direction, tuning));
  return {
    thetaDeg: direction.thetaDeg,
    phiDeg: direction.phiDeg,
    band,
    tuning,
    channels: rig.channels.map(({ name, group }, i) => ({ name, group, volts: volts[i] })),
    prediction,
    warnings: warningsFor(design, prediction),
    delaysS: steeringDelays(rig.array, direction),
  };
}

/** The model's VSWR and efficiency across the band, at a plan's bias. Nothing in it is measured. */
export interface Prediction {
  readonly frequencyHz: readonly number[];
  readonly vswr: readonly number[];
  readonly efficiency: readonly number[];
  readonly worstVswr: number;
  readonly minEfficiency: number;
}

/** The voltage that a plan gives one bias channel. */
export interface PlannedChannel {
  readonly name: string;
  readonly group: string;
  /** At the array, after any amplifier. */
  readonly volts: number;
}

/** The bias for one direction, and what the model predicts from it. */
export interface Plan extends Direction {
  readonly band: Band;
  readonly tuning: Tuning;
  readonly channels: readonly PlannedChannel[];
  readonly prediction: Prediction;
  /** Each of the design's limits that the prediction misses, in words. */
  readonly warnings: readonly string[];
  /** Steering delay for the user's beamformer, by row (y) and then column (x); the least is 0. */
  readonly delaysS: readonly (readonly number[])[];
}
