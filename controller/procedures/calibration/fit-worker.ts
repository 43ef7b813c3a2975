// What a calibration's thread runs. It stands apart from the fitter so that only that thread loads mathjs.
import { checkChainsForStage } from '../../../sim/calibration/chain-check.js';
import { type AcceptedFit, type CalibrationProblem, solveCalibration } from '../../../sim/calibration/solve.js';
import type { FitRejection } from '../../../sim/calibration/verdict.js';

/** With a `stage`, asks whether the sweeps clear it; without, for the whole fit. */
export interface FitTask {
  readonly problem: CalibrationProblem;
  readonly stage?: number;
}

export function runFit({ problem, stage }: FitTask): AcceptedFit | FitRejection | undefined {
  return stage === undefined ? solveCalibration(problem) : checkChainsForStage(problem, stage);
}
