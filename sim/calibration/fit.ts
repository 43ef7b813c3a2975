import type { Design } from '../design.js';
import type { Polarisation, VaractorGroup } from '../group.js';
import type { Bias } from '../tuning-state.js';
import { searchFixture } from './delay-search.js';
import type { Fixture } from './fixture.js';
import { type Solution, sigmaOf, solveWithPriors } from './least-squares.js';
import type { Reflection } from './reflection.js';
import {
  type Block,
  difference,
  meanSweep,
  movingPart,
  packSweeps,
  type ReadingModel,
  readingModel,
  rms,
} from './sweep-block.js';
import { listUnknowns, realise, type Unknown } from './unknowns.js';

/** Each round weighs the data by the misfit that the one before it left. */
const ROUNDS = 3;
/** A fit soaks up part of any error, so the misfit that it leaves is taken to be at least this share of the signal. */
const LEAST_MISFIT = 0.005;

export interface FitProblem {
  readonly design: Design;
  /** The groups to fit, all of `polarisation`. */
  readonly groups: readonly VaractorGroup[];
  readonly polarisation: Polarisation;
  readonly statedFixture: Fixture;
  readonly biases: readonly Bias[];
  /** One for each bias, at the analyser, on the same frequencies. */
  readonly readings: readonly Reflection[];
  /** RMS |Γ| by which a reading differs from the truth at random. */
  readonly noise: number;
}

export interface Candidate {
  readonly design: Design;
  readonly fixture: Fixture;
}

export interface Fit extends Candidate {
  readonly unknowns: readonly Unknown[];
  readonly solution: Solution;
  readonly model: ReadingModel;
  /** Readings less the model, without the part that bias does not move. */
  readonly residuals: Block;
  /** The RMS of that for the datasheet's diodes, through the fitted fixture. */
  readonly nominalResidual: number;
  /** The RMS of the part that bias does not move. */
  readonly background: number;
  /** The standard deviation of anything that follows from the fitted values. */
  sigma(quantity: (candidate: Candidate) => number): number;
}

/** What noise does not account for: √(residual² − noise²). */
export function misfitOf(residual: number, noise: number): number {
  return Math.sqrt(Math.max(0, residual ** 2 - noise ** 2));
}

/**
 * Fits diodes and fixture to how the readings change with bias. A reflection that bias does not move, such as a
 * divider's own, drops out. Misfit is smooth in frequency, so it counts as one error a sweep and not one a point:
 * otherwise thousands of points would make every figure look far surer than it is.
 */
export function fitSweeps(problem: FitProblem): Fit {
  const { design, groups, polarisation, statedFixture, biases, readings, noise } = problem;
  const { frequencyHz } = readings[0];
  const points = frequencyHz.length;
  const model = readingModel(design, frequencyHz, polarisation);
  const measured = packSweeps(readings);
  const leftBy = (candidate: Candidate): Block =>
    difference(measured, model(candidate.design, candidate.fixture, biases));
  const residualsOf = (candidate: Candidate): Block => movingPart(leftBy(candidate), points);

  const signal = movingPart(measured, points);
  const expected = movingPart(model(design, statedFixture, biases), points);
  const unknowns = listUnknowns(groups, searchFixture(signal, expected, frequencyHz, statedFixture));
  const candidateAt = (z: readonly number[]): Candidate => realise(design, unknowns, z);
  const refine = (from: readonly number[]): Solution => {
    const misfit = Math.max(misfitOf(rms(residualsOf(candidateAt(from))), noise), LEAST_MISFIT * rms(signal));
    const scatter = Math.hypot(noise, Math.sqrt(points) * misfit) * Math.SQRT1_2;
    return solveWithPriors((z) => residualsOf(candidateAt(z)).map((value) => value / scatter), from);
  };
  let solution = refine(unknowns.map(() => 0));
  for (let round = 1; round < ROUNDS; round++) solution = refine(solution.unknowns);

  const best = candidateAt(solution.unknowns);
  return {
    ...best,
    unknowns,
    solution,
    model,
    residuals: residualsOf(best),
    nominalResidual: rms(residualsOf({ design, fixture: best.fixture })),
    background: rms(meanSweep(leftBy(best), points)),
    sigma: (quantity) => sigmaOf(solution, (z) => quantity(candidateAt(z))),
  };
}
