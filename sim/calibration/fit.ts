import type { Design } from '../model/design.js';
import type { Polarisation, VaractorGroup } from '../model/group.js';
import type { Bias } from '../model/tuning-state.js';
import { searchDelay, searchFixture } from './delay-search.js';
import type { Fixture } from './fixture.js';
import { type Mismatch, NO_MISMATCH } from './fixture.js';
import { type Solution, sigmaOf, solveWithPriors } from './least-squares.js';
import type { Reflection } from './reflection.js';
import { splitPower } from './reflection.js';
import {
  difference,
  meanSweep,
  movingPart,
  type PackedSweeps,
  packSweeps,
  type ReadingModel,
  readingModel,
  rms,
} from './sweep-block.js';
import { listUnknowns, mismatchUnknowns, realise, type Unknown } from './unknowns.js';

/** Each round weighs the data by the misfit that the one before it left. */
const ROUNDS = 3;
/** A fit soaks up part of any error, so the misfit that it leaves is taken to be at least this share of the signal. */
const LEAST_MISFIT = 0.005;
/** A mismatch is kept in the model if it leaves no more than this share of the misfit that there is without it. */
const MISMATCH_GAIN = 0.7;
const TRIAL_MISMATCH = 1e-3;

export interface FitProblem {
  readonly design: Design;
  /** The groups to fit, all of `polarisation`. */
  readonly groups: readonly VaractorGroup[];
  readonly polarisation: Polarisation;
  readonly statedFixture: Fixture;
  readonly biases: readonly Bias[];
  /** One for each bias, at the analyser, on the same frequencies. */
  readonly readings: readonly Reflection[];
  /** RMS |Γ| by which a reading differs from the truth at random. Default: what the residuals show. */
  readonly noise?: number;
  /** One of `GAIN_SIGMA`. */
  readonly gainSigma: number;
}

export interface FittedModel {
  readonly design: Design;
  readonly fixture: Fixture;
  readonly mismatch: Mismatch;
}

export interface Fit extends FittedModel {
  readonly unknowns: readonly Unknown[];
  readonly solution: Solution;
  readonly model: ReadingModel;
  /** Readings less the model, without the part that bias does not move. */
  readonly residuals: PackedSweeps;
  readonly noise: number;
  /** The RMS of the residuals for the datasheet's diodes, through the fitted fixture. */
  readonly nominalResidual: number;
  /** The RMS of the part that bias does not move. */
  readonly background: number;
  /** The standard deviation of anything that follows from the fitted values. */
  sigma(quantity: (candidate: FittedModel) => number): number;
}

/** What noise does not account for: √(residual² − noise²). */
export function misfitOf(residual: number, noise: number): number {
  return Math.sqrt(Math.max(0, residual ** 2 - noise ** 2));
}

/** The part of the residuals that is not smooth in frequency. Taking out the mean of n sweeps took 1 / n of its power. */
function noiseIn(residuals: PackedSweeps, sweeps: number): number {
  const values = Array.from({ length: residuals.length / 2 }, (_, i) => ({
    re: residuals[2 * i],
    im: residuals[2 * i + 1],
  }));
  return Math.sqrt((splitPower(values).noise * sweeps) / (sweeps - 1));
}

/**
 * Fits diodes and fixture to how the readings change with bias. A reflection that bias does not move, such as a
 * divider's own, drops out. Misfit is smooth in frequency, so it counts as one error a sweep and not one a point:
 * otherwise thousands of points would make every figure look far surer than it is.
 */
export function fitSweeps(problem: FitProblem): Fit {
  const { design, groups, polarisation, statedFixture, biases, readings, gainSigma } = problem;
  const { frequencyHz } = readings[0];
  const points = frequencyHz.length;
  const model = readingModel(design, frequencyHz, polarisation);
  const measured = packSweeps(readings);
  const leftBy = (candidate: FittedModel): PackedSweeps =>
    difference(measured, model(candidate.design, candidate.fixture, biases, candidate.mismatch));
  const residualsOf = (candidate: FittedModel): PackedSweeps => movingPart(leftBy(candidate), points);

  const signal = movingPart(measured, points);
  const expected = movingPart(model(design, statedFixture, biases), points);
  const noiseOf = (residuals: PackedSweeps): number => problem.noise ?? noiseIn(residuals, readings.length);
  const misfitIn = (residuals: PackedSweeps): number =>
    Math.max(misfitOf(rms(residuals), noiseOf(residuals)), LEAST_MISFIT * rms(signal));

  const fitFrom = (unknowns: readonly Unknown[], start: readonly number[]): Fit => {
    const candidateAt = (z: readonly number[]): FittedModel => realise(design, unknowns, z);
    const refine = (from: readonly number[]): Solution => {
      const left = residualsOf(candidateAt(from));
      const scatter = Math.hypot(noiseOf(left), Math.sqrt(points) * misfitIn(left)) * Math.SQRT1_2;
      return solveWithPriors((z) => residualsOf(candidateAt(z)).map((value) => value / scatter), from);
    };
    let solution = refine(unknowns.map((_, index) => start[index] ?? 0));
    for (let round = 1; round < ROUNDS; round++) solution = refine(solution.unknowns);
    const best = candidateAt(solution.unknowns);
    const residuals = residualsOf(best);
    return {
      ...best,
      unknowns,
      solution,
      model,
      residuals,
      noise: noiseOf(residuals),
      nominalResidual: rms(residualsOf({ ...best, design })),
      background: rms(meanSweep(leftBy(best), points)),
      sigma: (quantity) => sigmaOf(solution, (z) => quantity(candidateAt(z))),
    };
  };

  const matched = fitFrom(
    listUnknowns(groups, searchFixture(signal, expected, frequencyHz, statedFixture), gainSigma),
    [],
  );
  if (MISMATCH_GAIN * misfitIn(matched.residuals) < LEAST_MISFIT * rms(signal)) return matched;
  const trial = residualsOf({ ...matched, mismatch: { ...NO_MISMATCH, mismatchRe: TRIAL_MISMATCH } });
  const { delayS } = searchDelay(matched.residuals, difference(matched.residuals, trial), frequencyHz);
  const mismatched = fitFrom([...matched.unknowns, ...mismatchUnknowns(delayS)], matched.solution.unknowns);
  return misfitIn(mismatched.residuals) < MISMATCH_GAIN * misfitIn(matched.residuals) ? mismatched : matched;
}
