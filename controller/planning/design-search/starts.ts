import { availableParallelism } from 'node:os';
import { seededRandom } from '../../../sim/base/random.js';
import { type Candidate, type Problem, search } from '../../../sim/synthesis/search.js';
import type { CircuitDesign, SearchableDesign } from '../../../sim/synthesis/space.js';
import { ThreadPool } from '../../config/host/thread-pool.js';

export const DEFAULT_STARTS = 8;

/** The best design so far, and how many starts have ended. */
export interface SearchProgress<Found extends SearchableDesign = CircuitDesign> {
  readonly best: Candidate<Found>;
  readonly startsDone: number;
  readonly starts: number;
}

/** How many independent searches are run, from which seed, and on how many threads. */
export interface StartsOptions<Found extends SearchableDesign = CircuitDesign> {
  readonly seed?: number;
  /** Independent runs of the search. */
  readonly starts?: number;
  /** Default: one for each core. The result does not depend on it. */
  readonly threads?: number;
  /** Called when the best improves and when a start ends. */
  readonly onProgress?: (progress: SearchProgress<Found>) => void;
  /** Ends the search early, with its best so far. */
  readonly signal?: AbortSignal;
}

/**
 * One start, on a worker thread.
 * @threadTask
 */
export function runStart(
  seed: number,
  problem: Problem<SearchableDesign>,
  report: (candidate: Candidate<SearchableDesign>) => void,
): void {
  for (const candidate of search(problem, seed)) report(candidate);
}

/**
 * The best candidate of several starts, shared among worker threads; undefined if ended before there was one.
 * A start depends only on the seed and its number, and a tie goes to the lower number, so timing changes nothing.
 */
export async function searchFromStarts<Found extends SearchableDesign>(
  problem: Problem<Found>,
  options: StartsOptions<Found> = {},
): Promise<Candidate<Found> | undefined> {
  const { seed = 1, starts = DEFAULT_STARTS, threads = availableParallelism(), onProgress, signal } = options;
  if (signal?.aborted || starts < 1) return undefined;
  const random = seededRandom(seed);
  const pool = new ThreadPool<{ runStart: typeof runStart }>(import.meta.url, {
    threads: Math.min(threads, starts),
    context: problem,
    signal,
  });
  let best: (Candidate<Found> & { start: number }) | undefined;
  let startsDone = 0;
  const follow = async (start: number): Promise<void> => {
    await pool.run('runStart', Math.floor(random() * 2 ** 32), (candidate) => {
      if (best && (candidate.cost - best.cost || start - best.start) >= 0) return;
      best = { ...candidate, design: candidate.design as Found, start };
      onProgress?.({ best, startsDone, starts });
    });
    startsDone++;
    if (best) onProgress?.({ best, startsDone, starts });
  };
  try {
    await Promise.all(Array.from({ length: starts }, (_, start) => follow(start)));
  } catch (error) {
    if (!signal?.aborted) throw error;
  } finally {
    await pool.close();
  }
  return best;
}
