import { InputError, quote } from '../base/input-error.js';
import { groupCapacitance, type VaractorGroup } from '../model/group.js';
import { roomV } from '../model/room.js';
import type { Rlc } from '../model/tuning-state.js';
import type { TableCurve, Varactor } from '../model/varactor/varactor.js';

/** dC/dV in F/V and d²C/dV² in F/V², against reverse bias. */
interface CapacitanceSlopes {
  readonly first: number;
  readonly second: number;
}

/** A group's charge about its bias: q = C·v + quadratic·v² + cubic·v³, with v across the whole string. */
export interface ChargeSeries {
  readonly quadratic: number;
  readonly cubic: number;
}

/** The diodes in one place of the cell, at their bias. */
export interface Junctions extends ChargeSeries {
  readonly capacitanceF: number;
  readonly series: number;
  /** From one junction's bias to 0 V or to its rating, whichever is nearer. */
  readonly roomV: number;
}

/** For rounding. */
const BIAS_SLACK_V = 1e-3;
/** The law has four constants. */
const LEAST_TABLE_POINTS = 4;
/** A table's points are weighted by a Gaussian of this width in ln(V + 1 V), which is how datasheets space them. */
const FIT_WIDTH = 0.35;
const LOG_VJ = { low: Math.log(0.2), high: Math.log(60) };
const LOG_M = { low: Math.log(0.05), high: Math.log(30) };
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Of C = CJO / (1 + V/VJ)^M + CP. */
function junctionSlopes(cjoF: number, vjV: number, m: number, reverseV: number): CapacitanceSlopes {
  const first = (-m * cjoF) / (1 + reverseV / vjV) ** m / (vjV + reverseV);
  return { first, second: (-first * (m + 1)) / (vjV + reverseV) };
}

/** Where `cost` is least between `low` and `high`, by golden section. */
function leastAt({ low, high }: { low: number; high: number }, cost: (x: number) => number): number {
  let [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
  let [leftCost, rightCost] = [cost(left), cost(right)];
  while (high - low > 1e-3) {
    if (leftCost < rightCost) {
      [high, right, rightCost] = [right, left, leftCost];
      left = high - GOLDEN * (high - low);
      leftCost = cost(left);
    } else {
      [low, left, leftCost] = [left, right, rightCost];
      right = low + GOLDEN * (high - low);
      rightCost = cost(right);
    }
  }
  return (low + high) / 2;
}

/**
 * A junction law fitted near `reverseV`, since the cubic that interpolates a table has no smooth second derivative.
 * CJO and CP follow from a weighted straight line, so only VJ and M are searched.
 */
function fittedSlopes({ biasV, capacitanceF }: TableCurve, reverseV: number): CapacitanceSlopes {
  const distances = biasV.map((volts) => Math.abs(Math.log((Math.max(0, volts) + 1) / (reverseV + 1))));
  const width = Math.max(FIT_WIDTH, distances.toSorted((a, b) => a - b)[LEAST_TABLE_POINTS - 1] / 2);
  const weights = distances.map((distance, i) => Math.exp(-0.5 * (distance / width) ** 2) / capacitanceF[i] ** 2);
  const total = weights.reduce((sum, weight) => sum + weight);
  const mean = (value: (i: number) => number): number => weights.reduce((sum, w, i) => sum + w * value(i), 0) / total;
  const meanF = mean((i) => capacitanceF[i]);
  const fit = (vjV: number, m: number): { cjoF: number; misfit: number } => {
    const shape = biasV.map((volts) => Math.max(0.5, 1 + volts / vjV) ** -m);
    const centre = mean((i) => shape[i]);
    const cjoF = mean((i) => (shape[i] - centre) * (capacitanceF[i] - meanF)) / mean((i) => (shape[i] - centre) ** 2);
    return { cjoF, misfit: mean((i) => (capacitanceF[i] - meanF - cjoF * (shape[i] - centre)) ** 2) };
  };
  const bestM = (vjV: number): number => Math.exp(leastAt(LOG_M, (logM) => fit(vjV, Math.exp(logM)).misfit));
  const vjV = Math.exp(leastAt(LOG_VJ, (logVj) => fit(Math.exp(logVj), bestM(Math.exp(logVj))).misfit));
  const m = bestM(vjV);
  return junctionSlopes(fit(vjV, m).cjoF, vjV, m, reverseV);
}

export function capacitanceSlopes({ name, curve, ratedV }: Varactor, reverseV: number): CapacitanceSlopes {
  if (curve.kind === 'junction') return junctionSlopes(curve.cjoF, curve.vjV, curve.m, reverseV);
  if (curve.kind === 'ideal') {
    const perVolt = Math.log(curve.minF / curve.maxF) / ratedV;
    const first = curve.maxF * Math.exp(perVolt * reverseV) * perVolt;
    return { first, second: first * perVolt };
  }
  if (curve.biasV.length < LEAST_TABLE_POINTS) {
    throw new InputError(
      `Distortion needs the curvature of the C-V curve, and the table of diode ${quote(name)} has only ` +
        `${curve.biasV.length} points. Give at least ${LEAST_TABLE_POINTS}, or a SPICE model.`,
    );
  }
  return fittedSlopes(curve, reverseV);
}

/** Each of the `series` junctions, which all face one way, takes an equal share of v. `parasiticF` is linear. */
export function junctionsOf(group: VaractorGroup, diodeV: number): Junctions {
  const { diode, series } = group;
  const junctionV = group.biasGain * diodeV + group.biasOffsetV;
  if (!(roomV(group, diodeV) >= -BIAS_SLACK_V)) {
    throw new InputError(
      `Group ${quote(group.name)} needs a bias from 0 V to its rating, ${diode.ratedV} V; got ${quote(junctionV)}.`,
      'out_of_range',
    );
  }
  const { first, second } = capacitanceSlopes(diode, Math.max(0, junctionV));
  const area = group.capacitanceScale * group.parallel;
  return {
    capacitanceF: groupCapacitance(group, diodeV),
    quadratic: (area * first) / (2 * series ** 2),
    cubic: (area * second) / (6 * series ** 3),
    series,
    roomV: roomV(group, diodeV),
  };
}

/** A part that no bias moves. */
export function noJunctions({ capacitanceF }: Rlc): Junctions {
  return { capacitanceF, quadratic: 0, cubic: 0, series: 1, roomV: Infinity };
}
