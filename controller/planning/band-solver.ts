import type { Design } from '../../sim/model/design.js';
import type { Bias } from '../../sim/model/tuning-state.js';
import type { Band } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import { tune, withEfficiencyMargin } from '../../sim/tuning/tune.js';
import { ThreadPool } from '../config/host/thread-pool.js';

export interface BandJob {
  readonly direction: Direction;
  readonly band: Band;
}

const CACHED_SOLUTIONS = 4096;

function keyOf({ direction, band }: BandJob): string {
  return `${direction.thetaDeg} ${direction.phiDeg} ${band.lowHz} ${band.highHz}`;
}

/** Runs on the solver's thread. It refuses nothing, since an error here is a fault; the permit checks for room. */
export function solveBand({ direction, band }: BandJob, design: Design): Bias {
  return tune(withEfficiencyMargin(design), direction, band).bias;
}

/** Tunes for a request's own band on a thread of its own, so that no solve can hold up a stop. */
export class BandSolver {
  private readonly solutions = new Map<string, Bias>();
  private thread: ThreadPool<typeof solveBand> | undefined;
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
    await this.thread?.close();
  }

  private async run(job: BandJob): Promise<Bias> {
    if (!this.thread || this.thread.closed) {
      this.thread = new ThreadPool(import.meta.url, 'solveBand', { context: this.design });
    }
    const bias = await this.thread.run(job);
    this.solutions.set(keyOf(job), bias);
    if (this.solutions.size > CACHED_SOLUTIONS) this.solutions.delete(this.solutions.keys().next().value ?? '');
    return bias;
  }
}
