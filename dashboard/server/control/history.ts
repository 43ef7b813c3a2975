import type { ArrayState } from '../../../controller/station/state/array-state.js';
import type { HistoryPoint } from '../protocol/messages.js';

export const HISTORY_POINTS = 600;

/** Where the array has lately come to rest, so that a page that has just opened can draw its history strip. */
export class History {
  readonly #points: (Omit<HistoryPoint, 'at'> & { atMs: number })[] = [];
  #last: ArrayState | undefined;

  record(current: ArrayState): void {
    const { state, plan, target } = current;
    const isRepeat = state === this.#last?.state && plan === this.#last.plan;
    this.#last = current;
    if (isRepeat || state === 'connecting' || state === 'slewing' || state === 'settling') return;
    const { worstVswr = null, minEfficiency = null } = plan?.prediction ?? {};
    this.#points.push({ atMs: Date.now(), state, target, worstVswr, minEfficiency });
    if (this.#points.length > HISTORY_POINTS) this.#points.shift();
  }

  get points(): HistoryPoint[] {
    return this.#points.map(({ atMs, ...point }) => ({ at: new Date(atMs).toISOString(), ...point }));
  }
}
