import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Design } from '../../sim/model/design.js';
import type { Bias } from '../../sim/model/tuning-state.js';
import type { Band } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import { packagePath } from '../config/host/package-path.js';

export interface BandJob {
  readonly direction: Direction;
  readonly band: Band;
}

const CACHED_SOLUTIONS = 4096;

function keyOf({ direction, band }: BandJob): string {
  return `${direction.thetaDeg} ${direction.phiDeg} ${band.lowHz} ${band.highHz}`;
}

/** Tunes for a request's own band on a thread of its own, so that no solve can hold up a stop. */
export class BandSolver {
  private readonly solutions = new Map<string, Bias>();
  private worker: Worker | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly design: Design) {}

  cached(job: BandJob): Bias | undefined {
    return this.solutions.get(keyOf(job));
  }

  /** A job whose signal aborts while it waits its turn is dropped. */
  solve({ direction, band }: BandJob, signal: AbortSignal): Promise<Bias> {
    const result = this.queue.then(() => {
      signal.throwIfAborted();
      return this.run({ direction, band });
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  private async run(job: BandJob): Promise<Bias> {
    this.worker ??= new Worker(packagePath('dist', 'controller', 'planning', 'band-worker.js'), {
      workerData: this.design,
      execArgv: [],
    });
    this.worker.postMessage(job);
    try {
      const [bias] = (await once(this.worker, 'message')) as [Bias];
      this.solutions.set(keyOf(job), bias);
      if (this.solutions.size > CACHED_SOLUTIONS) this.solutions.delete(this.solutions.keys().next().value ?? '');
      return bias;
    } catch (error) {
      this.worker = undefined;
      throw error;
    }
  }
}
