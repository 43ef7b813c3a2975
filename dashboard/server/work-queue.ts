import { HttpError } from './http-error.js';

export const MAX_WAITING = 64;

/** Runs computations one to a turn of the event loop, so that a stop waits for one of them at most. */
export class WorkQueue {
  #tail: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  /** Refuses when too much is waiting already. */
  async run<Result>(compute: () => Result): Promise<Result> {
    if (this.#waiting >= MAX_WAITING) throw new HttpError(429, 'busy', 'Too many computations are waiting.');
    return this.resume(compute);
  }

  /** For the further steps of work that has been accepted. */
  resume<Result>(compute: () => Result): Promise<Result> {
    this.#waiting++;
    const result = this.#tail.then(() => new Promise(setImmediate)).then(compute);
    const leave = (): number => this.#waiting--;
    this.#tail = result.then(leave, leave);
    return result;
  }
}
