import { parentPort } from 'node:worker_threads';
import { objectToStage } from '../../../sim/calibration/chain-check.js';
import { solveCalibration } from '../../../sim/calibration/solve.js';
import type { FitTask } from './fitter.js';

parentPort?.on('message', ({ problem, stage }: FitTask) => {
  parentPort?.postMessage(stage === undefined ? solveCalibration(problem) : objectToStage(problem, stage));
});
