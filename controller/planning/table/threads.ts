import { availableParallelism } from 'node:os';
import { ThreadPool } from '../../config/host/thread-pool.js';
import type { runTableTask, TableTasks } from './worker.js';

/** Each thread has a heap of its own, so memory sets this limit. */
const MAX_THREADS = 8;

/** Threads that build and verify tables. Each keeps its compiled code and its solved geometry from task to task. */
export interface TableThreads {
  /** The most that run at once. */
  readonly count: number;
  run<Name extends keyof TableTasks>(
    name: Name,
    job: Parameters<TableTasks[Name]>[0],
    onReport?: Parameters<TableTasks[Name]>[1],
  ): Promise<ReturnType<TableTasks[Name]>>;
}

/** The first thread starts at once, so that it loads while `work` reads the design. */
export async function withTableThreads<Result>(
  options: { readonly threads?: number; readonly signal?: AbortSignal },
  work: (threads: TableThreads) => Promise<Result>,
): Promise<Result> {
  const { threads: count = Math.min(availableParallelism(), MAX_THREADS), signal } = options;
  const module = new URL('worker.js', import.meta.url);
  const pool = new ThreadPool<typeof runTableTask>(module, 'runTableTask', { threads: count, signal });
  const run = (name: keyof TableTasks, job: unknown, onReport?: (part: unknown) => void): Promise<unknown> =>
    pool.run({ name, job }, onReport);
  try {
    return await work({ count, run: run as TableThreads['run'] });
  } finally {
    await pool.close();
  }
}
