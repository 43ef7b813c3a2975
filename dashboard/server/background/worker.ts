import { getPriority, setPriority } from 'node:os';

/** What may be run in the background. Only the one that is asked for is loaded. */
const COMPUTATIONS = {
  coneMap: async () => (await import('./cone-map.js')).computeConeMap,
  prediction: async () => (await import('./prediction.js')).answerPrediction,
  distortion: async () => (await import('./distortion.js')).answerDistortion,
  testPlan: async () => (await import('./test-plan.js')).readTestRequest,
  program: async () => (await import('./program.js')).readProgramRequest,
  runs: async () => (await import('./runs.js')).readRuns,
  runCsv: async () => (await import('./runs.js')).nextCsvPiece,
};

export type Computations = { [Name in keyof typeof COMPUTATIONS]: Awaited<ReturnType<(typeof COMPUTATIONS)[Name]>> };

let compute: ((...given: unknown[]) => unknown) | undefined;
let context: unknown;

/** Runs on the thread. A request with no `context` is given the last one. */
export async function answer(
  request: { input: unknown; context?: unknown },
  name: keyof Computations,
): Promise<unknown> {
  if (!compute) {
    compute = (await COMPUTATIONS[name]()) as (...given: unknown[]) => unknown;
    // Only on Linux is a priority the thread's own. There the bias path gets the processor first.
    if (process.platform === 'linux') setPriority(Math.min(19, getPriority() + 5));
  }
  if ('context' in request) context = request.context;
  return compute(request.input, context);
}
