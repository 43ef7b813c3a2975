import { inspect } from 'node:util';
import { printNotice } from './standard-output.js';

function report(error: unknown): void {
  printNotice(`A listener failed: ${error instanceof Error ? error.message : inspect(error)}`);
}

/** Calls `listener`. If it throws or rejects, that is printed, and the caller goes on undisturbed. */
export function callListener<Values extends unknown[]>(
  listener: ((...values: Values) => unknown) | undefined,
  ...values: Values
): void {
  try {
    const result = listener?.(...values) as Partial<PromiseLike<unknown>> | undefined;
    if (typeof result?.then === 'function') result.then(undefined, report);
  } catch (error) {
    report(error);
  }
}

/** The listeners to one kind of event. One that fails disturbs neither the sender nor the others. */
export class Listeners<Value> {
  readonly #listeners = new Set<(value: Value) => void>();

  /** Returns the function that removes `listener` again. */
  add(listener: (value: Value) => void): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  /** @param isStale Asked before each call, since a listener may cause a newer value, which this one must not follow. */
  notify(value: Value, isStale?: () => boolean): void {
    for (const listener of this.#listeners) {
      if (isStale?.()) return;
      callListener(listener, value);
    }
  }
}
