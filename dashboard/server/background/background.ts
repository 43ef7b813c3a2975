import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../../controller/config/host/package-path.js';
import { InputError } from '../../../sim/base/input-error.js';
import { WorkQueue } from './work-queue.js';
import type { Computations } from './worker.js';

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
  #thread: { readonly worker: Worker; context?: unknown } | undefined;
  #idle: NodeJS.Timeout | undefined;

  /** @param signal Ends the computation in hand and refuses the rest. */
  constructor(
    private readonly name: Name,
    private readonly signal: AbortSignal,
    private readonly options: BackgroundOptions = {},
  ) {
    this.#queue = new WorkQueue(options.maxWaiting ?? MAX_WAITING);
    signal.addEventListener('abort', () => this.#end(), { once: true });
  }

  /** @param context Something large that seldom changes. It is copied to the thread only when it is another object. */
  async run(input: Arguments<Name>[0], context?: Arguments<Name>[1]): Promise<Awaited<ReturnType<Computations[Name]>>> {
    const { signal } = this;
    return this.#queue.run(async () => {
      signal.throwIfAborted();
      clearTimeout(this.#idle);
      this.#thread ??= { worker: this.#start() };
      const { worker, context: known } = this.#thread;
      this.#thread.context = context;
      worker.postMessage(context === known ? { input } : { input, context });
      const [{ result, refusal }] = await once(worker, 'message', { signal }).catch((error: unknown) => {
        this.#end();
        throw error;
      });
      if (!this.options.keepsThread) this.#idle = setTimeout(() => this.#end(), IDLE_MS).unref();
      if (refusal) throw new InputError(refusal.message, refusal.code);
      return result;
    });
  }

  #start(): Worker {
    const script = packagePath('dist', 'dashboard', 'server', 'background', 'worker.js');
    // A failure between computations has nobody waiting for it, and must not end the process.
    const worker = new Worker(script, { workerData: this.name, execArgv: [] }).on('error', () => {
      if (this.#thread?.worker === worker) this.#end();
    });
    return worker;
  }

  #end(): void {
    clearTimeout(this.#idle);
    void this.#thread?.worker.terminate();
    this.#thread = undefined;
  }
}
