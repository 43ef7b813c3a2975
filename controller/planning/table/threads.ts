import { availableParallelism } from 'node:os';
import { ThreadPool } from '../../config/host/thread-pool.js';
import type * as tasks from './worker.js';

/** Each thread has a heap of its own, so memory sets this limit. */
const MAX_THREADS = 8;

/** Threads that build and verify tables. Each keeps its compiled code and its solved geometry from task to task. */
export type TableThreads = ThreadPool<typeof tasks>;

/** The first thread starts at once, so that it loads while `work` reads the design. */
export async function withTableThreads<Result>(
  options: { readonly threads?: number; readonly signal?: AbortSignal },
  work: (pool: TableThreads) => Promise<Result>,
): Promise<Result> {
  const { threads = Math.min(availableParallelism(), MAX_THREADS), signal } = options;
  const pool: TableThreads = new ThreadPool(new URL('worker.js', import.meta.url), { threads, signal });
  try {
    return await work(pool);
  } finally {
    await pool.close();
  }
}
