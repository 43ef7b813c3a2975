import { MessageChannel, type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { Tinypool } from 'tinypool';
import { InputError } from '../../../sim/base/input-error.js';
import type { ThreadReply, ThreadSetup, ThreadTask } from './thread-entry.js';

/** What a thread runs. Its arguments and its result are copied between threads, so they hold no functions. */
type Computation = (input: never, context: never, report: never) => unknown;
type ComputationsByName = Readonly<Record<string, Computation>>;
type ProgressOf<Run extends Computation> = Parameters<Run>[2] extends (progress: infer Progress) => void
  ? Progress
  : never;

export interface ThreadPoolOptions<Context> {
  /** The most that run at once. One starts with the pool, and the others when tasks wait. Default: 1. */
  readonly threads?: number;
  /** The second argument of every task. It is copied to each thread once. */
  readonly context?: Context;
  /** Closes the pool, and its tasks reject with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** Where this module runs from TypeScript source, so do its threads: `dist` may be older. */
function entryPoint(): { filename: string; execArgv: string[] } {
  const fromSource = import.meta.url.endsWith('.ts');
  const filename = new URL(fromSource ? 'thread-entry.ts' : 'thread-entry.js', import.meta.url).href;
  if (!fromSource) return { filename, execArgv: [] };
  const loader = new URL('../../../scripts/load-typescript.js', import.meta.url).href;
  return { filename, execArgv: ['--import', loader] };
}

/** Worker threads that run the functions that one module exports, a task to a thread. Call `close` when done. */
export class ThreadPool<Exports extends ComputationsByName> {
  /** The most that run at once. */
  readonly threads: number;
  readonly #pool: Tinypool;
  readonly #signal: AbortSignal | undefined;
  readonly #onAbort = (): void => void this.close();
  #closing: Promise<void> | undefined;

  constructor(module: URL | string, options: ThreadPoolOptions<Parameters<Exports[keyof Exports]>[1]> = {}) {
    const { threads = 1, context, signal } = options;
    signal?.throwIfAborted();
    this.threads = threads;
    const workerData: ThreadSetup = { module: String(module), context };
    // With atomics, a thread's event loop would stand still between tasks.
    this.#pool = new Tinypool({
      ...entryPoint(),
      minThreads: 1,
      maxThreads: threads,
      workerData,
      useAtomics: false,
    });
    // A failure between tasks has nobody waiting for it, and must not end the process.
    this.#pool.on('error', this.#onAbort);
    this.#signal = signal;
    signal?.addEventListener('abort', this.#onAbort, { once: true });
  }

  /** True after `close`, an abort, or any failure but an `InputError`. A closed pool takes no more tasks. */
  get closed(): boolean {
    return this.#closing !== undefined;
  }

  /** @param onProgress Given all that the task reports, in order, before its result. */
  async run<Name extends keyof Exports & string>(
    name: Name,
    input: Parameters<Exports[Name]>[0],
    onProgress?: (progress: ProgressOf<Exports[Name]>) => void,
  ): Promise<Awaited<ReturnType<Exports[Name]>>> {
    this.#signal?.throwIfAborted();
    if (this.closed) throw new Error('The worker threads have been closed.');
    const task = { name, input };
    const reply = await (onProgress ? this.#sendWithProgress(task, onProgress) : this.#send(task));
    if ('refusal' in reply) throw new InputError(reply.refusal.message, reply.refusal.code);
    return reply.result as Awaited<ReturnType<Exports[Name]>>;
  }

  /** Ends the threads at once. Tasks in hand reject. */
  close(): Promise<void> {
    this.#signal?.removeEventListener('abort', this.#onAbort);
    this.#closing ??= this.#pool.destroy().catch(() => undefined);
    return this.#closing;
  }

  async #send(task: ThreadTask, transferList: MessagePort[] = []): Promise<ThreadReply> {
    try {
      const reply: ThreadReply = await this.#pool.run(task, { transferList });
      this.#signal?.throwIfAborted();
      return reply;
    } catch (error) {
      void this.close();
      throw this.#signal?.aborted ? this.#signal.reason : error;
    }
  }

  async #sendWithProgress<Progress>(task: ThreadTask, onProgress: (progress: Progress) => void): Promise<ThreadReply> {
    const { port1: reports, port2: progressPort } = new MessageChannel();
    const listenerFailure = new Promise<never>((_, reject) => {
      reports.on('message', (progress) => {
        try {
          if (!this.closed) onProgress(progress);
        } catch (error) {
          reject(error);
        }
      });
    });
    try {
      const reply = await Promise.race([this.#send({ ...task, progressPort }, [progressPort]), listenerFailure]);
      // The result comes by another port, and may overtake the last reports.
      for (let late = receiveMessageOnPort(reports); late && !this.closed; late = receiveMessageOnPort(reports)) {
        onProgress(late.message);
      }
      return reply;
    } finally {
      reports.close();
    }
  }
}
