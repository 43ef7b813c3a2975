import type { ArrayState } from '../../../controller/station/state/array-state.js';
import type { Snapshot } from '../protocol/messages.js';
import { StreamFrame } from './frame.js';
import { Viewer, type ViewerSocket } from './viewer.js';

/** Of each role. */
export const MAX_VIEWERS = 128;

/** Shared among the viewers, so that no crowd of them slows the controller. */
const FRAMES_PER_SECOND = 1000;
/** Enough for each state that a command passes through, so that whoever sent it sees them all. */
const FRAMES_PER_COMMAND = 8;
const TICK_MS = 50;
const HEARTBEAT_MS = 500;

/** Fans snapshots out to the viewers, after whatever the controller is doing now. Only a withdrawn permit cannot wait. */
export class Hub {
  readonly #viewers = new Set<Viewer>();
  readonly #latest = new Map<Snapshot['type'], StreamFrame>();
  #outbox: StreamFrame[] = [];
  #order = 0;
  #beatAtMs = 0;
  /** The order of the last frame that withdrew the permit. */
  #withdrawal = 0;
  #ticker: NodeJS.Timeout | undefined;
  #state: ArrayState | undefined;

  /** @param checkPermit Makes a controller that was frozen withdraw its permit, through `publishState`. */
  constructor(private readonly checkPermit: () => void = () => {}) {}

  get size(): number {
    return this.#viewers.size;
  }

  publish(message: Snapshot, urgent = false): StreamFrame {
    const frame = new StreamFrame(message, urgent, ++this.#order);
    this.#latest.set(message.type, frame);
    if (this.#viewers.size > 0 && this.#outbox.push(frame) === 1) setImmediate(() => this.#flush());
    return frame;
  }

  /** Entering a fault or a stop is urgent. A withdrawn permit is with every socket that showed it when this returns. */
  publishState(state: ArrayState): void {
    const isAlarming = state.state !== this.#state?.state && (state.state === 'fault' || state.state === 'stopped');
    const withdrawsPermit = this.#state?.transmitPermit && !state.transmitPermit;
    this.#state = state;
    const frame = this.publish({ type: 'state', ...state }, isAlarming);
    if (!withdrawsPermit) return;
    this.#withdrawal = frame.order;
    for (const viewer of this.#viewers) viewer.withdrawPermit(frame);
  }

  /** Sends a new viewer the latest of each type, in the order in which the types were first published. */
  join(socket: ViewerSocket): Viewer {
    this.checkPermit();
    const viewer = new Viewer(socket, [...this.#latest.values()], (order) => {
      this.checkPermit();
      return order > this.#withdrawal;
    });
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
    this.checkPermit();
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
    const beats = performance.now() - this.#beatAtMs > HEARTBEAT_MS - TICK_MS / 2;
    if (beats) this.#beatAtMs = performance.now();
    for (const viewer of this.#viewers) {
      viewer.catchUp(share);
      if (!beats) continue;
      this.checkPermit();
      viewer.beat();
    }
  }
}
