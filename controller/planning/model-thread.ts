import type { Bias } from '../../sim/model/tuning-state.js';
import { ThreadPool } from '../config/host/thread-pool.js';
import type * as tasks from './model-worker.js';
import type { TabledDesign } from './table/table.js';

type Tasks = typeof tasks;

const CACHED_SOLUTIONS = 4096;

function keyOf({ direction, band }: tasks.BandJob): string {
  return `${direction.thetaDeg} ${direction.phiDeg} ${band.lowHz} ${band.highHz}`;
}

/** Does a design's longer computations on a thread of their own, so that none can hold up a stop. */
export class ModelThread {
  private readonly solutions = new Map<string, Bias>();
  private thread: ThreadPool<Tasks> | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly closing = new AbortController();

  constructor(private readonly model: TabledDesign) {}

  cached(job: tasks.BandJob): Bias | undefined {
    return this.solutions.get(keyOf(job));
  }

  async solve({ direction, band }: tasks.BandJob, signal: AbortSignal): Promise<Bias> {
    const bias = await this.run('findBias', { direction, band }, signal);
    this.solutions.set(keyOf({ direction, band }), bias);
    if (this.solutions.size > CACHED_SOLUTIONS) this.solutions.delete(this.solutions.keys().next().value ?? '');
    return bias;
  }

  /** A job whose signal aborts while it waits its turn is dropped. */
  run<Name extends keyof Tasks>(
    name: Name,
    job: Parameters<Tasks[Name]>[0],
    signal?: AbortSignal,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    const result = this.queue.then(() => {
      signal?.throwIfAborted();
      if (!this.thread || this.thread.closed) {
        const options = { context: this.model, signal: this.closing.signal };
        this.thread = new ThreadPool(new URL('model-worker.js', import.meta.url), options);
      }
      return this.thread.run(name, job);
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Jobs in hand and later ones reject, so that none starts a thread which nobody would end. */
  async close(): Promise<void> {
    this.closing.abort(new Error('The design in use has changed, or the controller has closed.'));
    await this.thread?.close();
  }
}
