// Runs a start of the search for each seed that it is sent. It posts each candidate, and then null.
import { parentPort, workerData } from 'node:worker_threads';
import { type Problem, search } from '../../../sim/synthesis/search.js';

parentPort?.on('message', (seed: number) => {
  for (const candidate of search(workerData as Problem, seed)) parentPort?.postMessage(candidate);
  parentPort?.postMessage(null);
});
