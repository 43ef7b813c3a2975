// Runs one start of the search and posts each candidate.
import { parentPort, workerData } from 'node:worker_threads';
import { type Problem, search } from '../../sim/synthesis/search.js';

const { problem, seed } = workerData as { problem: Problem; seed: number };
for (const candidate of search(problem, seed)) parentPort?.postMessage(candidate);
