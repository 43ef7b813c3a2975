import { ThreadPool } from '../../../controller/config/host/thread-pool.js';
import { WorkQueue } from './work-queue.js';
import type { answer, Computations } from './worker.js';

const MAX_WAITING = 8;
/** A thread that has had no work for this long gives its memory back. */
const IDLE_MS = 10_000;

interface BackgroundOptions {
  readonly maxWaiting?: number;
  /** For work that must answer promptly after a pause, or that keeps its place between calls. */
  readonly keepsThread?: boolean;
}

type Arguments<Name extends keyof Computations> = Parameters<Computations[Name]>;

/** Runs one long computation at a time on a thread of its own, so that none can hold up a stop. */
export class Background<Name extends keyof Computations> {
  readonly #queue: WorkQueue;
  #thread: ThreadPool<{ answer: typeof answer }> | undefined;
  /** The one that the thread holds. */
  #context: unknown;
  #idle: NodeJS.Timeout | undefined;

  /** @param signal Ends the computation in hand and refuses the rest. */
  constructor(
    private readonly name: Name,
    private readonly signal: AbortSignal,
    private readonly options: BackgroundOptions = {},
  ) {
    this.#queue = new WorkQueue(options.maxWaiting ?? MAX_WAITING);
  }

  /** @param context Something large that seldom changes. It is copied to the thread only when it is another object. */
  async run(input: Arguments<Name>[0], context?: Arguments<Name>[1]): Promise<Awaited<ReturnType<Computations[Name]>>> {
    const { signal } = this;
    return this.#queue.run<unknown>(async () => {
      signal.throwIfAborted();
      clearTimeout(this.#idle);
      if (!this.#thread || this.#thread.closed) {
        this.#thread = new ThreadPool(new URL('worker.js', import.meta.url), { context: this.name, signal });
        this.#context = undefined;
      }
      const thread = this.#thread;
      const request = context === this.#context ? { input } : { input, context };
      this.#context = context;
      try {
        return await thread.run('answer', request);
      } finally {
        if (!this.options.keepsThread) this.#idle = setTimeout(() => thread.close(), IDLE_MS).unref();
      }
    }) as Promise<Awaited<ReturnType<Computations[Name]>>>;
  }
}
