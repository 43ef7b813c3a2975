import { wireTimeMs } from '../link/transport.js';

/**
 * A timer may fire a millisecond off, so an exact wait polls for this long. It polls as long after the last chunk,
 * because waking a sleeping process would add more to the host's next command than a short reply takes on the wire.
 */
const POLL_MS = 2;
/** A sender that outruns the wire by this many chunks overruns its buffer, and the rest is lost. */
const MAX_CHUNKS = 65_536;

/** How fast an emulated serial line carries bytes. */
export interface LineTiming {
  /** Without it, bytes take no time. */
  readonly baud?: number;
  /** Deliver within microseconds, by polling, instead of up to a timer tick late. Not for a fake clock. */
  readonly exactTime?: boolean;
}

/** One direction of a serial line: each chunk arrives, in order, when its last bit would. */
export class SerialLine {
  #chunks: { bytes: Buffer; dueMs: number }[] = [];
  #freeMs = 0;
  #cancel?: () => void;

  constructor(
    private readonly timing: LineTiming,
    private readonly deliver: (bytes: Buffer, dueMs: number) => void,
  ) {}

  /** Starts sending at `startMs` on the `performance.now()` clock, or `gapMs` after the line is free. */
  send(bytes: Buffer, startMs: number, gapMs = 0): void {
    if (this.#chunks.length >= MAX_CHUNKS) return;
    const { baud } = this.timing;
    this.#freeMs = Math.max(startMs, this.#freeMs + gapMs) + (baud ? wireTimeMs(bytes.length, baud) : 0);
    this.#chunks.push({ bytes, dueMs: this.#freeMs });
    if (!this.#cancel) this.#schedule();
  }

  /** Loses whatever is on its way. */
  clear(): void {
    this.#cancel?.();
    this.#cancel = undefined;
    this.#chunks = [];
    this.#freeMs = 0;
  }

  #schedule(): void {
    const waitMs = (this.#chunks[0]?.dueMs ?? 0) - performance.now();
    const pollMs = this.timing.exactTime ? POLL_MS : 0;
    if (waitMs <= pollMs) {
      const immediate = setImmediate(() => this.#deliverDue());
      this.#cancel = () => clearImmediate(immediate);
    } else {
      const timer = setTimeout(() => this.#deliverDue(), Math.ceil(waitMs - pollMs));
      this.#cancel = () => clearTimeout(timer);
    }
  }

  #deliverDue(): void {
    while (this.#chunks.length > 0 && this.#chunks[0].dueMs <= performance.now()) {
      const [{ bytes, dueMs }] = this.#chunks.splice(0, 1);
      this.deliver(bytes, dueMs);
    }
    this.#cancel?.();
    this.#cancel = undefined;
    const lingers = this.timing.exactTime && performance.now() < this.#freeMs + POLL_MS;
    if (this.#chunks.length > 0 || lingers) this.#schedule();
  }
}
