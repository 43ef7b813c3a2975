import type { Band } from '../sim/band.js';
import type { Design } from '../sim/design.js';
import type { Direction } from '../sim/direction.js';
import { tuningFor } from '../sim/group.js';
import { steeringDelays } from '../sim/pattern.js';
import { type predict, predictor } from '../sim/sweep.js';
import type { Plan, Prediction } from './array-state.js';
import type { Rig } from './rig/rig.js';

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
