import { parentPort, workerData } from 'node:worker_threads';
import type { Design } from '../sim/design.js';
import { withEfficiencyMargin } from '../sim/tuning/margin.js';
import { tune } from '../sim/tuning/tune.js';
import type { BandJob } from './band-solver.js';

parentPort?.on('message', ({ direction, band }: BandJob) => {
  parentPort?.postMessage(tune(withEfficiencyMargin(workerData as Design), direction, band).bias);
});
