import type { Plan } from '../../planning/plan.js';
import type { Controller } from './array-state.js';

/**
 * Makes a move and waits for it. If `signal` aborts first, the array parks and this rejects with the signal's reason:
 * a move may be waiting minutes for a person to steer the beam.
 */
export async function parkOnAbort(
  controller: Controller,
  move: () => Promise<Plan>,
  { by, signal }: { readonly by?: string; readonly signal?: AbortSignal },
): Promise<Plan> {
  signal?.throwIfAborted();
  let giveUp = (): void => {};
  const aborted = new Promise<undefined>((resolve) => {
    giveUp = () => resolve(undefined);
  });
  signal?.addEventListener('abort', giveUp);
  const plan = await Promise.race([move(), aborted]).finally(() => signal?.removeEventListener('abort', giveUp));
  if (plan) return plan;
  await controller.park(by).catch(() => undefined);
  throw signal?.reason;
}
