import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../sim/input-error.js';

/** What may be run in the background. Only the one that is asked for is loaded. */
const COMPUTATIONS = {
  coneMap: async () => (await import('./cone-map.js')).computeConeMap,
  testPlan: async () => (await import('./test-plan.js')).readTestPlan,
  program: async () => (await import('./program.js')).checkProgram,
};

export type Computations = { [Name in keyof typeof COMPUTATIONS]: Awaited<ReturnType<(typeof COMPUTATIONS)[Name]>> };

try {
  const compute = await COMPUTATIONS[workerData.name as keyof Computations]();
  parentPort?.postMessage({ result: compute(workerData.input) });
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  parentPort?.postMessage({ refusal: { message: error.message, code: error.code } });
}
