// What a calibration's thread runs. It stands apart from the fitter so that only that thread loads mathjs.
import { checkChainsForStage } from '../../../sim/calibration/chain-check.js';
import type { CalibrationProblem } from '../../../sim/calibration/solve.js';
import type { FitRejection } from '../../../sim/calibration/verdict.js';

export { solveCalibration } from '../../../sim/calibration/solve.js';

export function checkStage({
  problem,
  stage,
}: {
  problem: CalibrationProblem;
  stage: number;
}): FitRejection | undefined {
  return checkChainsForStage(problem, stage);
}
