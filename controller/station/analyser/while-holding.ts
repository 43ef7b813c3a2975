import type { Plan } from '../../planning/plan.js';
import type { Controller } from '../state/array-state.js';
import { Refusal } from '../state/refusal.js';

/** Runs `take` and refuses its result if the array left `holding` meanwhile, even if it came back. */
export async function whileHolding<Taken>(
  controller: Controller,
  take: (plan: Plan, signal: AbortSignal) => Promise<Taken>,
  signal?: AbortSignal,
): Promise<{ plan: Plan; taken: Taken }> {
  signal?.throwIfAborted();
  const { state, plan } = controller.state;
  if (state !== 'holding' || !plan) {
    throw new Refusal(
      'not_holding',
      `There is no settled bias to measure: the array's state is "${state}". Steer it first.`,
    );
  }
  const spoilt = new AbortController();
  const passOn = (): void => spoilt.abort(signal?.reason);
  signal?.addEventListener('abort', passOn);
  const unsubscribe = controller.subscribe((now) => {
    if (now.plan === plan) return;
    const why = now.fault ? ` ${now.fault.message}` : '';
    spoilt.abort(new Refusal('bias_moved', `The bias changed during the sweep, so it was dropped.${why}`));
  });
  try {
    const taken = await take(plan, spoilt.signal);
    spoilt.signal.throwIfAborted();
    return { plan, taken };
  } finally {
    unsubscribe();
    signal?.removeEventListener('abort', passOn);
  }
}
