import { DeviceError } from '../device-error.js';
import type { Connection } from './connection.js';
import { exactly, type Frame, until } from './framing.js';
import { quoteBytes } from './trace.js';
import { toBytes, wireTimeMs } from './transport.js';

export const DEFAULT_TIMEOUT_MS = 1000;
/** Longer than the 16 ms for which a USB serial adaptor may hold bytes back. */
const QUIET_MS = 30;
/** How much of what a device says is searched for its greeting. */
const GREETING_BYTES = 4096;

/** How long a question that may go unanswered is given, before the next is sent. A later reply still counts. */
const PATIENCE_MS = 250;
const MAX_PROBED_LINES = 100;
export const LINE = until('\n');

/** A request or a reply, as text or bytes. */
export type WireData = string | Uint8Array;

/** A question that moves nothing, and how the right device answers it. */
export interface Greeting {
  readonly request: WireData;
  /** Searched for in everything received, as Latin-1 text. It must include the reply's terminator. */
  readonly reply: RegExp;
  /** The device that is expected, such as `a QDAC-II`. */
  readonly device: string;
  /** Keep asking for this long, for a device that reboots when its port opens. */
  readonly bootMs?: number;
}

/** The error for a reply that does not fit its request. Thrown from a job, it ends the connection. */
export function garbled(request: WireData, reply: WireData): DeviceError {
  return new DeviceError('garbled', `The reply to ${quoteBytes(request)} makes no sense: ${quoteBytes(reply)}.`);
}

/** A job's turn on the link. Await each call before the next. Once `signal` is aborted, nothing more is sent. */
export class Wire {
  #request: Buffer = Buffer.alloc(0);

  /** @internal */
  constructor(
    private readonly connection: Connection,
    private readonly signal?: AbortSignal,
  ) {}

  get timeoutMs(): number {
    return this.connection.settings.timeoutMs ?? DEFAULT_TIMEOUT_MS;
  }

  /** Sends a command. Whatever was received before it cannot be its reply, and is dropped. */
  async send(request: WireData): Promise<void> {
    this.signal?.throwIfAborted();
    this.#request = toBytes(request);
    this.connection.inbox.clear();
    await this.connection.write(this.#request, this.timeoutMs + this.#requestMs);
  }

  /** The next reply, without its terminator. `extraMs` lengthens the deadline, for a slow or long reply. */
  async receive(frame: Frame, extraMs = 0): Promise<Buffer> {
    const { inbox, settings } = this.connection;
    const deadlineMs = this.timeoutMs + this.#requestMs + extraMs;
    let seen = 0;
    const reply = await this.connection.waitFor(() => {
      const taken = inbox.take(frame, seen);
      seen = inbox.bytes.length;
      return taken ?? (seen > frame.maxBytes ? 'too long' : undefined);
    }, deadlineMs);
    if (reply === 'too long') throw garbled(this.#request, inbox.bytes);
    if (reply) return reply;
    const heard = seen > 0 ? `; only ${quoteBytes(inbox.bytes)} came` : '';
    const asked = `${quoteBytes(this.#request)} within ${Math.round(deadlineMs)} ms`;
    throw new DeviceError('timeout', `${settings.port} did not answer ${asked}${heard}.`);
  }

  async exchange(request: WireData, frame: Frame, extraMs = 0): Promise<Buffer> {
    await this.send(request);
    return this.receive(frame, extraMs);
  }

  /** A reply that has no end but silence for `quietMs`. */
  async receiveUntilQuiet(quietMs: number): Promise<Buffer> {
    const { inbox } = this.connection;
    const first = await this.receive(exactly(1));
    for (let seen = -1; seen < inbox.bytes.length; ) {
      seen = inbox.bytes.length;
      if (seen > GREETING_BYTES) throw garbled(this.#request, inbox.bytes);
      await this.connection.waitFor(() => inbox.bytes.length > seen || undefined, quietMs);
    }
    return Buffer.concat([first, inbox.bytes]);
  }

  /** Has `request` sent when the connection is closed, unless it is lost or in mid-exchange by then. */
  sendOnClosing(request: WireData): void {
    this.connection.lastRequest = toBytes(request);
  }

  /** Waits, as for a device that needs time between commands. */
  async pause(durationMs: number): Promise<void> {
    if (durationMs > 0) await this.connection.waitFor(() => undefined, durationMs);
  }

  /** Drops input until the device has been quiet for `quietMs`. */
  async drain(quietMs = QUIET_MS): Promise<void> {
    const { inbox, settings } = this.connection;
    const giveUpMs = performance.now() + quietMs + this.timeoutMs;
    do {
      if (performance.now() > giveUpMs) throw new DeviceError('garbled', `${settings.port} sends without end.`);
      inbox.clear();
    } while (await this.connection.waitFor(() => inbox.bytes.length > 0 || undefined, quietMs));
  }

  /**
   * Identifies the device, and gets in step with it: devices answer in order, so any reply still owed to an earlier
   * connection comes before this one and is dropped. It asks at least twice, because half a command left in the
   * device spoils the first question.
   */
  async greet(greeting: Greeting): Promise<RegExpExecArray> {
    let outcome = await this.#keepAsking(greeting);
    if (outcome === '' && (await this.connection.raiseDtr())) outcome = await this.#keepAsking(greeting);
    if (typeof outcome === 'string') throw this.#stranger(outcome, greeting.device);
    this.connection.identified = { request: this.#request, reply: outcome[0].trim() };
    await this.drain();
    return outcome;
  }

  /**
   * Asks a question that may get no line, or many, without losing step: unless a first line comes promptly and
   * `isWhole`, the greeting is sent after it, and all that comes before the greeting's reply is the answer.
   */
  async probe(request: WireData, isWhole: (line: string) => boolean, frame = LINE): Promise<string[]> {
    const { inbox, identified } = this.connection;
    if (!identified) throw new Error('A device must be greeted before it is probed.');
    await this.send(request);
    const patienceMs = Math.min(PATIENCE_MS, this.timeoutMs / 4) + this.#requestMs;
    const first = await this.connection.waitFor(() => inbox.take(frame, 0), patienceMs);
    const lines = first ? [first.toString('latin1').trim()] : [];
    if (first && isWhole(lines[0])) return lines;
    // This belongs to the exchange in flight, so it goes out even after an abort.
    this.#request = identified.request;
    await this.connection.write(identified.request, this.timeoutMs + this.#requestMs);
    while (lines.length < MAX_PROBED_LINES) {
      const [before, ...after] = (await this.receive(frame)).toString('latin1').split(identified.reply);
      if (before.trim() !== '') lines.push(before.trim());
      if (after.length > 0) return lines;
    }
    throw garbled(request, lines[0]);
  }

  /** The greeting's reply, or else whatever was heard. */
  async #keepAsking({ request, reply, bootMs = 0 }: Greeting): Promise<RegExpExecArray | string> {
    const giveUpMs = performance.now() + bootMs;
    const text = (): string => this.connection.inbox.bytes.subarray(-GREETING_BYTES).toString('latin1');
    let heard = '';
    for (let asked = 0; asked < 2 || performance.now() < giveUpMs; asked++) {
      await this.send(request);
      const match = await this.connection.waitFor(() => reply.exec(text()) ?? undefined, this.timeoutMs);
      if (match) return match;
      heard = text() || heard;
    }
    return heard;
  }

  get #requestMs(): number {
    return wireTimeMs(this.#request.length, this.connection.settings.baud);
  }

  /** Silence, noise and legible text each point to a different mistake. */
  #stranger(heard: string, device: string): DeviceError {
    const { port } = this.connection.settings;
    const asked = quoteBytes(this.#request);
    if (heard === '') return new DeviceError('timeout', `${port} did not answer ${asked}.`);
    const answered = `${port} answered ${asked} with ${quoteBytes(heard)}`;
    return heard.replace(/[ -~\r\n]/g, '').length > heard.length / 4
      ? new DeviceError('garbled', `${answered}, which is noise.`)
      : new DeviceError('wrong-device', `${answered}, which is not ${device}.`);
  }
}
