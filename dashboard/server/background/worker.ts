import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { InputError } from '../../../sim/base/input-error.js';

/** What may be run in the background. Only the one that is asked for is loaded. */
const COMPUTATIONS = {
  coneMap: async () => (await import('./cone-map.js')).computeConeMap,
  prediction: async () => (await import('./prediction.js')).answerPrediction,
  testPlan: async () => (await import('./test-plan.js')).readTestRequest,
  program: async () => (await import('./program.js')).readProgramRequest,
  runs: async () => (await import('./runs.js')).readRuns,
  runCsv: async () => (await import('./runs.js')).nextCsvPiece,
};

export type Computations = { [Name in keyof typeof COMPUTATIONS]: Awaited<ReturnType<(typeof COMPUTATIONS)[Name]>> };

const compute = (await COMPUTATIONS[workerData as keyof Computations]()) as (...given: unknown[]) => unknown;

// Only on Linux is a priority the thread's own. There the bias path gets the processor first.
if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 5));

let context: unknown;
parentPort?.on('message', async (message: { input: unknown; context?: unknown }) => {
  if ('context' in message) context = message.context;
  try {
    parentPort?.postMessage({ result: await compute(message.input, context) });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    parentPort?.postMessage({ refusal: { message: error.message, code: error.code } });
  }
});
