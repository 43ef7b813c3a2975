import { type HalfDelay, halfDelay } from '../../sim/beam/half-delay.js';
import { steeringDelays } from '../../sim/beam/pattern.js';
import type { Design } from '../../sim/model/design.js';
import { tuningFor } from '../../sim/model/group.js';
import type { Tuning } from '../../sim/model/tuning-state.js';
import { formatPower, formatRoom, type RfPower, safePowerDbm } from '../../sim/prediction/rf-power.js';
import type { BandResponse } from '../../sim/prediction/sweep.js';
import type { Band } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import type { Rig } from '../config/rig/rig.js';

function warningsFor(design: Design, { worstVswr, minEfficiency, minCoPolarEfficiency }: Prediction): string[] {
  const warnings: string[] = [];
  if (!(worstVswr <= design.vswrLimit)) {
    warnings.push(`Predicted VSWR reaches ${worstVswr.toFixed(3)}, over the design's limit of ${design.vswrLimit}.`);
  }
  if (!(minEfficiency >= design.efficiencyFloor)) {
    warnings.push(
      `Predicted efficiency falls to ${minEfficiency.toFixed(3)}, under the design's floor of ${design.efficiencyFloor}.`,
    );
  }
  if (
    design.coPolarFloor !== undefined &&
    minCoPolarEfficiency !== null &&
    minCoPolarEfficiency < design.coPolarFloor
  ) {
    warnings.push(
      `Predicted co-polar efficiency falls to ${minCoPolarEfficiency.toFixed(3)}, under the design's floor of ${design.coPolarFloor}.`,
    );
  }
  return warnings;
}

/** Why a plan has no room for the design's power, if it has none. Each channel is judged at its own volts. */
export function roomProblem(
  rig: Rig,
  design: Design,
  { channels, rf }: Pick<Plan, 'channels' | 'rf'>,
): string | undefined {
  if (design.powerDbm === undefined) return undefined;
  let tightest = { name: '', mostDbm: Number.POSITIVE_INFINITY };
  for (const [i, { name, group, volts }] of channels.entries()) {
    const mostDbm = safePowerDbm(design, { [group]: volts / rig.channels[i].diodesInBiasChain }, rf.peakVPerRootW);
    if (mostDbm < tightest.mostDbm) tightest = { name, mostDbm };
  }
  if (tightest.mostDbm >= design.powerDbm) return undefined;
  return `The bias of ${tightest.name} leaves ${formatRoom(tightest.mostDbm)}; ${formatPower(design.powerDbm)} is stated.`;
}

/** A plan's VSWR and efficiency have nine decimals: far finer than the model, and several times faster to send. */
export const PREDICTION_SCALE = 1e9;
/** Its co-polar efficiency has seven, rounded down so that it never passes the efficiency. */
export const CO_POLAR_SCALE = 1e7;

function round(value: number): number {
  return Math.round(value * PREDICTION_SCALE) / PREDICTION_SCALE;
}

function roundCoPolar(value: number): number {
  return Math.floor(value * CO_POLAR_SCALE) / CO_POLAR_SCALE;
}

function rounded(response: BandResponse): Prediction {
  const { frequencyHz, vswr, efficiency, coPolarEfficiency, minCoPolarEfficiency } = response;
  for (let i = 0; i < vswr.length; i++) {
    vswr[i] = round(vswr[i]);
    efficiency[i] = round(efficiency[i]);
    if (coPolarEfficiency) coPolarEfficiency[i] = roundCoPolar(coPolarEfficiency[i]);
  }
  return {
    frequencyHz,
    vswr,
    efficiency,
    coPolarEfficiency,
    worstVswr: round(response.worstVswr),
    minEfficiency: round(response.minEfficiency),
    minCoPolarEfficiency: minCoPolarEfficiency === null ? null : roundCoPolar(minCoPolarEfficiency),
  };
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
 * The model has one cell, so each group is predicted at the mean of its channels' volts across one diode.
 * @param volts At the array, in the order of the rig's channels.
 */
export function tuningFrom(rig: Rig, design: Design, volts: readonly number[]): Tuning {
  const bias: Record<string, number> = {};
  for (const { name } of design.groups) bias[name] = meanDiodeV(rig, name, volts);
  return tuningFor(design, bias);
}

/** The plan that a set of channel voltages amounts to, given their tuning and the model's response to it. */
export function planFrom(
  rig: Rig,
  design: Design,
  { direction, band, tuning }: { direction: Direction; band: Band; tuning: Tuning },
  volts: readonly number[],
  response: BandResponse,
): Plan {
  const { rf } = response;
  const prediction = rounded(response);
  const channels = rig.channels.map(({ name, group }, i) => ({ name, group, volts: volts[i] }));
  const warnings = warningsFor(design, prediction);
  const noRoom = roomProblem(rig, design, { channels, rf });
  if (noRoom) warnings.push(noRoom);
  return {
    thetaDeg: direction.thetaDeg,
    phiDeg: direction.phiDeg,
    band,
    tuning,
    channels,
    prediction,
    rf,
    warnings,
    delaysS: steeringDelays(rig.array, direction),
    halfDelayS: halfDelay(design, rig.array.pitchM, direction),
  };
}

/** The model's VSWR and efficiency across the band, at a plan's bias. Nothing in it is measured. */
export interface Prediction {
  readonly frequencyHz: readonly number[];
  readonly vswr: readonly number[];
  /** Radiated over available power, in both polarisations together. */
  readonly efficiency: readonly number[];
  /** The part of that in the wanted polarisation. Null for an imported model, whose ports say nothing of it. */
  readonly coPolarEfficiency: readonly number[] | null;
  readonly worstVswr: number;
  readonly minEfficiency: number;
  readonly minCoPolarEfficiency: number | null;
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
  readonly rf: RfPower;
  /** Each of the design's limits that the prediction misses, in words. */
  readonly warnings: readonly string[];
  /** Steering delay for the user's beamformer, by row (y) and then column (x); the least is 0. */
  readonly delaysS: readonly (readonly number[])[];
  /** The delay between the two halves of each element that the prediction assumes. Absent if they are fed together. */
  readonly halfDelayS?: HalfDelay;
}
