import type { Snapshot } from '../protocol/messages.js';
import type { StreamFrame } from './frame.js';

/** Past this much unsent data a viewer is slow, and gets only what it must. */
const SLOW_BYTES = 64 * 1024;
/** Past this it is dropped. It gets the latest of everything when it reconnects. */
const HOPELESS_BYTES = 4 * 2 ** 20;
/** Frames that a viewer may be sent in a burst. */
const MAX_CREDIT = 64;

const AS_TEXT = { binary: false };
const HEARTBEAT = Buffer.from('{"type":"heartbeat"}');

/** The part of a WebSocket that a viewer uses. */
export interface ViewerSocket {
  readonly bufferedAmount: number;
  send(data: Buffer, options: { binary: boolean }): void;
  terminate(): void;
}

/** One client of the stream. It is sent every frame while it keeps up, and otherwise the latest of each type. */
export class Viewer {
  readonly #heldBack = new Map<Snapshot['type'], StreamFrame>();
  #credit = MAX_CREDIT;
  #lastOrder = 0;
  #lastStateOrder = 0;
  #showsPermit = false;

  /** @param permitStands Whether the permit of the frame of this order has not been withdrawn since. */
  constructor(
    private readonly socket: ViewerSocket,
    greeting: Iterable<StreamFrame>,
    private readonly permitStands: (order: number) => boolean,
  ) {
    for (const frame of greeting) {
      this.#lastOrder = Math.max(this.#lastOrder, frame.order);
      this.#sendFrame(frame);
    }
  }

  private get isSlow(): boolean {
    return this.socket.bufferedAmount > SLOW_BYTES;
  }

  /** Takes the frames that it has not been offered before. */
  offer(frames: Iterable<StreamFrame>): void {
    for (const frame of frames) {
      if (frame.order <= this.#lastOrder) continue;
      this.#lastOrder = frame.order;
      if (frame.urgent || (this.#credit >= 1 && !this.isSlow)) this.#sendFrame(frame);
      else this.#heldBack.set(frame.message.type, frame);
    }
  }

  /** Sends this state at once, ahead of any others and however slow the viewer is, if it was last told `true`. */
  withdrawPermit(frame: StreamFrame): void {
    if (this.#showsPermit) this.#sendFrame(frame);
  }

  /** A heartbeat renews the permit, so none may wait in this process's buffers, where a freeze would outdate it. */
  beat(): void {
    if (this.socket.bufferedAmount > HOPELESS_BYTES) this.socket.terminate();
    else if (this.socket.bufferedAmount === 0) this.send(HEARTBEAT);
  }

  /** Allows `frames` more, and sends what was held back. */
  catchUp(frames: number): void {
    this.#credit = Math.min(MAX_CREDIT, Math.max(0, this.#credit) + frames);
    if (this.#heldBack.size === 0 || this.isSlow) return;
    for (const frame of [...this.#heldBack.values()]) this.#sendFrame(frame);
  }

  send(bytes: Buffer): void {
    if (this.socket.bufferedAmount > HOPELESS_BYTES) this.socket.terminate();
    else this.socket.send(bytes, AS_TEXT);
  }

  #sendFrame(frame: StreamFrame): void {
    const { message, order } = frame;
    this.#heldBack.delete(message.type);
    if (message.type === 'state') {
      if (order <= this.#lastStateOrder || (message.transmitPermit && !this.permitStands(order))) return;
      // Like a heartbeat, a permit goes out now or is looked at again.
      if (message.transmitPermit && this.socket.bufferedAmount > 0) return void this.#heldBack.set('state', frame);
      this.#lastStateOrder = order;
      this.#showsPermit = message.transmitPermit;
    }
    this.#credit--;
    this.send(frame.bytes);
  }
}
