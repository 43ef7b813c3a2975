import { parentPort, workerData } from 'node:worker_threads';
import type { Design } from '../../sim/model/design.js';
import { solveBias } from '../../sim/tuning/margin.js';
import type { BandJob } from './band-solver.js';

parentPort?.on('message', ({ direction, band }: BandJob) => {
  parentPort?.postMessage(solveBias(workerData as Design, direction, band));
});
