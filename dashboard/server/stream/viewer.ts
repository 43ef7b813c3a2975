import type { Snapshot } from '../messages.js';
import type { Frame } from './frame.js';

/** Past this much unsent data a viewer is slow, and gets only what it must. */
const SLOW_BYTES = 64 * 1024;
/** Past this it is dropped. It gets the latest of everything when it reconnects. */
const HOPELESS_BYTES = 4 * 2 ** 20;
/** Frames that a viewer may be sent in a burst. */
const MAX_CREDIT = 64;

const AS_TEXT = { binary: false };

/** The part of a WebSocket that a viewer uses. */
export interface Outlet {
  readonly bufferedAmount: number;
  send(data: Buffer, options: { binary: boolean }): void;
  terminate(): void;
}

/** One client of the stream. It is sent every frame while it keeps up, and otherwise the latest of each type. */
export class Viewer {
  readonly #heldBack = new Map<Snapshot['type'], Frame>();
  #credit = MAX_CREDIT;
  #lastOrder = 0;
  #showsPermit = false;

  constructor(
    private readonly outlet: Outlet,
    greeting: Iterable<Frame>,
  ) {
    for (const frame of greeting) {
      this.#lastOrder = Math.max(this.#lastOrder, frame.order);
      this.#sendFrame(frame);
    }
  }

  get isSlow(): boolean {
    return this.outlet.bufferedAmount > SLOW_BYTES;
  }

  /** Takes the frames that it has not been offered before. */
  offer(frames: Iterable<Frame>): void {
    for (const frame of frames) {
      if (frame.order <= this.#lastOrder) continue;
      this.#lastOrder = frame.order;
      const { message } = frame;
      // A viewer must never be left believing in a permit that has been withdrawn.
      const withdrawsPermit = this.#showsPermit && message.type === 'state' && !message.transmitPermit;
      if (frame.urgent || withdrawsPermit || (this.#credit >= 1 && !this.isSlow)) this.#sendFrame(frame);
      else this.#heldBack.set(message.type, frame);
    }
  }

  /** Allows `frames` more, and sends what was held back. */
  catchUp(frames: number): void {
    this.#credit = Math.min(MAX_CREDIT, Math.max(0, this.#credit) + frames);
    if (this.#heldBack.size === 0 || this.isSlow) return;
    for (const frame of this.#heldBack.values()) this.#sendFrame(frame);
  }

  send(bytes: Buffer): void {
    if (this.outlet.bufferedAmount > HOPELESS_BYTES) this.outlet.terminate();
    else this.outlet.send(bytes, AS_TEXT);
  }

  #sendFrame({ message, bytes }: Frame): void {
    this.#heldBack.delete(message.type);
    this.#credit--;
    if (message.type === 'state') this.#showsPermit = message.transmitPermit;
    this.send(bytes);
  }
}
