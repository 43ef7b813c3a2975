import type { MathJsInstance } from 'mathjs';
// @ts-expect-error The one-file build has no types of its own. It loads in a tenth of the time of the main entry.
import mathjs from 'mathjs/lib/browser/math.js';
import { dot } from './sweep-block.js';

const { flatten, inv, lusolve }: MathJsInstance = mathjs;

const MAX_STEPS = 60;
/** For the Jacobian, in units of a prior's standard deviation. */
const DIFFERENCE_STEP = 1e-6;
/** A step that lowers the cost by less than this is lost in the uncertainty. */
const SETTLED_COST = 1e-3;
const MAX_DAMPING = 1e8;

/** Residuals in units of their own standard deviation, for unknowns in units of their priors'. */
export type Residuals = (unknowns: readonly number[]) => Float64Array;

export interface Solution {
  readonly unknowns: number[];
  readonly covariance: number[][];
  readonly converged: boolean;
}

/** `unknowns` with one of them moved by the step that derivatives are taken over. */
function nudged(unknowns: readonly number[], index: number): number[] {
  return unknowns.with(index, unknowns[index] + DIFFERENCE_STEP);
}

/** JᵀJ + I and Jᵀr + z: half the cost's curvature, after Gauss and Newton, and half its gradient. */
function linearise(residuals: Residuals, unknowns: readonly number[]): { curvature: number[][]; gradient: number[] } {
  const here = residuals(unknowns);
  const columns = unknowns.map((_, index) =>
    residuals(nudged(unknowns, index)).map((value, row) => (value - here[row]) / DIFFERENCE_STEP),
  );
  return {
    curvature: columns.map((first, i) => columns.map((second, j) => dot(first, second) + (i === j ? 1 : 0))),
    gradient: columns.map((column, index) => dot(column, here) + unknowns[index]),
  };
}

/** Minimises |r(z)|² + |z|² by Levenberg and Marquardt's method: least squares, with a unit normal prior on each z. */
export function solveWithPriors(residuals: Residuals, start: readonly number[]): Solution {
  const costAt = (trial: readonly number[]): number => {
    const values = residuals(trial);
    return dot(values, values) + dot(trial, trial);
  };
  let unknowns = [...start];
  let cost = costAt(unknowns);
  let damping = 1e-3;
  let converged = false;
  for (let steps = 0; steps < MAX_STEPS && !converged; steps++) {
    const { curvature, gradient } = linearise(residuals, unknowns);
    const before = cost;
    for (; damping < MAX_DAMPING && cost === before; damping *= cost < before ? 0.1 : 10) {
      const damped = curvature.map((row, i) => row.with(i, row[i] * (1 + damping)));
      const step = flatten(lusolve(damped, gradient)) as number[];
      const trial = unknowns.map((value, index) => value - step[index]);
      const trialCost = costAt(trial);
      if (trialCost < cost) [unknowns, cost] = [trial, trialCost];
    }
    converged = before - cost < SETTLED_COST;
  }
  return { unknowns, covariance: inv(linearise(residuals, unknowns).curvature), converged };
}

/** The standard deviation of a function of the unknowns, to first order: √(gᵀ C g), with g its gradient. */
export function sigmaOf({ unknowns, covariance }: Solution, quantity: (unknowns: readonly number[]) => number): number {
  const here = quantity(unknowns);
  const gradient = unknowns.map((_, index) => (quantity(nudged(unknowns, index)) - here) / DIFFERENCE_STEP);
  const spread = covariance.map((row) => dot(row, gradient));
  return Math.sqrt(Math.max(0, dot(gradient, spread)));
}
