import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { packagePath } from '../../../controller/package-path.js';
import { InputError } from '../../../sim/input-error.js';
import { WorkQueue } from './work-queue.js';
import type { Computations } from './worker.js';

const MAX_WAITING = 8;

/** Runs one long computation at a time on a thread of its own, so that none can hold up a stop. */
export class Background<Name extends keyof Computations> {
  readonly #queue = new WorkQueue(MAX_WAITING);

  /** @param signal Ends the computation in hand and refuses the rest. */
  constructor(
    private readonly name: Name,
    private readonly signal: AbortSignal,
  ) {}

  run(input: Parameters<Computations[Name]>[0]): Promise<ReturnType<Computations[Name]>> {
    const { name, signal } = this;
    return this.#queue.run(async () => {
      signal.throwIfAborted();
      const script = packagePath('dist', 'dashboard', 'server', 'background', 'worker.js');
      const worker = new Worker(script, { workerData: { name, input }, execArgv: [] });
      try {
        const [{ result, refusal }] = await once(worker, 'message', { signal });
        if (refusal) throw new InputError(refusal.message, refusal.code);
        return result;
      } finally {
        await worker.terminate();
      }
    });
  }
}
