import { on } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { seededRandom } from '../../../sim/base/random.js';
import type { Candidate, Problem } from '../../../sim/synthesis/search.js';
import { packagePath } from '../../config/host/package-path.js';

export const DEFAULT_STARTS = 8;

export interface SearchProgress {
  readonly best: Candidate;
  readonly startsDone: number;
  readonly starts: number;
}

export interface StartsOptions {
  readonly seed?: number;
  /** Independent runs of the search. */
  readonly starts?: number;
  /** Default: one for each core. The result does not depend on it. */
  readonly threads?: number;
  /** Called when the best improves and when a start ends. */
  readonly onProgress?: (progress: SearchProgress) => void;
  /** Ends the search early, with its best so far. */
  readonly signal?: AbortSignal;
}

async function* runStart(worker: Worker, seed: number, signal: AbortSignal): AsyncGenerator<Candidate> {
  const messages = on(worker, 'message', { signal });
  worker.postMessage(seed);
  for await (const [candidate] of messages) {
    if (candidate === null) return;
    yield candidate;
  }
}

/**
 * The best candidate of several starts, shared among worker threads; undefined if ended before there was one.
 * A start depends only on the seed and its number, and a tie goes to the lower number, so timing changes nothing.
 */
export async function searchFromStarts(problem: Problem, options: StartsOptions = {}): Promise<Candidate | undefined> {
  const { seed = 1, starts = DEFAULT_STARTS, threads = availableParallelism(), onProgress } = options;
  const random = seededRandom(seed);
  const waiting = Array.from({ length: starts }, () => Math.floor(random() * 2 ** 32)).entries();
  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  let best: (Candidate & { start: number }) | undefined;
  let startsDone = 0;
  const keepBusy = async (worker: Worker): Promise<void> => {
    for (const [start, startSeed] of waiting) {
      for await (const candidate of runStart(worker, startSeed, signal)) {
        if (best && (candidate.cost - best.cost || start - best.start) >= 0) continue;
        best = { ...candidate, start };
        onProgress?.({ best, startsDone, starts });
      }
      startsDone++;
      if (best) onProgress?.({ best, startsDone, starts });
    }
  };
  const workers = Array.from(
    { length: Math.min(threads, starts) },
    () =>
      new Worker(packagePath('dist', 'controller', 'planning', 'design-search', 'worker.js'), {
        workerData: problem,
        execArgv: [],
      }),
  );
  await Promise.all(workers.map((worker) => keepBusy(worker).catch((error) => failure.abort(error))));
  await Promise.all(workers.map((worker) => worker.terminate()));
  if (failure.signal.aborted && !options.signal?.aborted) throw failure.signal.reason;
  return best;
}
