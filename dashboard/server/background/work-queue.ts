import { HttpError } from '../protocol/http-error.js';

/** Runs work one piece to a turn of the event loop, so that a stop waits for one piece at most. */
export class WorkQueue {
  #tail: Promise<unknown> = Promise.resolve();
  #waiting = 0;

  constructor(private readonly maxWaiting: number) {}

  /** Throws at once when too much is waiting already. */
  run<Result>(work: () => Result | Promise<Result>): Promise<Result> {
    if (this.#waiting >= this.maxWaiting) throw new HttpError(429, 'busy', 'Too many such requests are waiting.');
    this.#waiting++;
    const result = this.#tail.then(() => new Promise(setImmediate)).then(work);
    const leave = (): number => this.#waiting--;
    this.#tail = result.then(leave, leave);
    return result;
  }
}
