import type { ArrayState } from '../../../controller/array-state.js';
import type { Snapshot } from '../messages.js';
import { Frame } from './frame.js';
import { type Outlet, Viewer } from './viewer.js';

export const MAX_VIEWERS = 128;

/** Shared among the viewers, so that no crowd of them slows the controller. */
const FRAMES_PER_SECOND = 1000;
/** Enough for each state that a command passes through, so that whoever sent it sees them all. */
const FRAMES_PER_COMMAND = 8;
const TICK_MS = 50;
const TICKS_PER_HEARTBEAT = 10;
const HEARTBEAT = Buffer.from('{"type":"heartbeat"}');

/** Fans snapshots out to the viewers, after whatever the controller is doing now. */
export class Hub {
  readonly #viewers = new Set<Viewer>();
  readonly #latest = new Map<Snapshot['type'], Frame>();
  #outbox: Frame[] = [];
  #order = 0;
  #ticks = 0;
  #ticker: NodeJS.Timeout | undefined;
  #state: ArrayState | undefined;

  get size(): number {
    return this.#viewers.size;
  }

  publish(message: Snapshot, urgent = false): void {
    const frame = new Frame(message, urgent, ++this.#order);
    this.#latest.set(message.type, frame);
    if (this.#viewers.size > 0 && this.#outbox.push(frame) === 1) setImmediate(() => this.#flush());
  }

  /** Entering a fault or a stop is urgent. */
  publishState(state: ArrayState): void {
    const isAlarming = state.state !== this.#state?.state && (state.state === 'fault' || state.state === 'stopped');
    this.#state = state;
    this.publish({ type: 'state', ...state }, isAlarming);
  }

  /** Sends a new viewer the latest of each type, in the order in which the types were first published. */
  join(outlet: Outlet): Viewer {
    const viewer = new Viewer(outlet, this.#latest.values());
    this.#viewers.add(viewer);
    this.#ticker ??= setInterval(() => this.#tick(), TICK_MS);
    return viewer;
  }

  leave(viewer: Viewer): void {
    this.#viewers.delete(viewer);
    if (this.#viewers.size > 0) return;
    clearInterval(this.#ticker);
    this.#ticker = undefined;
  }

  /** Brings a viewer that has sent a command up to date, ahead of the others. */
  brief(viewer: Viewer): void {
    viewer.catchUp(FRAMES_PER_COMMAND);
    viewer.offer(this.#outbox);
  }

  #flush(): void {
    const frames = this.#outbox;
    this.#outbox = [];
    for (const viewer of this.#viewers) viewer.offer(frames);
  }

  #tick(): void {
    const share = (FRAMES_PER_SECOND * TICK_MS) / 1000 / this.#viewers.size;
    const beats = ++this.#ticks % TICKS_PER_HEARTBEAT === 0;
    for (const viewer of this.#viewers) {
      viewer.catchUp(share);
      if (beats && !viewer.isSlow) viewer.send(HEARTBEAT);
    }
  }
}
