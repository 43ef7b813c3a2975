import { messageOf } from '../../../sim/base/input-error.js';
import { createStore } from './store.js';

/** A failure that has no form to appear beside. It stays under the status bar until dismissed. */
export const notice = createStore<string | null>(null);

/** Runs `task`, and turns its failure into a notice that starts with `failure`. */
export async function attempt(failure: string, task: () => unknown): Promise<void> {
  try {
    await task();
    if (notice.get()?.startsWith(failure)) notice.set(null);
  } catch (error) {
    notice.set(`${failure}. ${messageOf(error)}`);
  }
}
