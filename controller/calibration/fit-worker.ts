import { parentPort, workerData } from 'node:worker_threads';
import { type CalibrationProblem, solveCalibration } from '../../sim/calibration/solve.js';

parentPort?.postMessage(solveCalibration(workerData as CalibrationProblem));
