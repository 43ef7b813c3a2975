// What a calibration's thread runs. It stands apart from the fitter so that only that thread loads mathjs.
import { objectToStage } from '../../../sim/calibration/chain-check.js';
import { type Accepted, type CalibrationProblem, solveCalibration } from '../../../sim/calibration/solve.js';
import type { Objection } from '../../../sim/calibration/verdict.js';

/** With a `stage`, asks whether the sweeps clear it; without, for the whole fit. */
export interface FitTask {
  readonly problem: CalibrationProblem;
  readonly stage?: number;
}

export function runFit({ problem, stage }: FitTask): Accepted | Objection | undefined {
  return stage === undefined ? solveCalibration(problem) : objectToStage(problem, stage);
}
