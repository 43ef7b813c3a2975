import { DeviceError } from '../device-error.js';
import { Inbox } from './framing.js';
import { openSerial } from './serial.js';
import { openTcp } from './tcp.js';
import type { LinkSettings, Transport, TransportEvents } from './transport.js';
import { openMemory } from './transport.js';

/** No reply is longer than this, whatever its frame allows. */
const MAX_HELD_BYTES = 64 * 2 ** 20;
const OPEN_TIMEOUT_MS = 10_000;
const CLOSE_TIMEOUT_MS = 2000;
/** A timer that fires this late found the process stalled, perhaps with the reply waiting to be read. */
const STALL_MS = 100;
/** A wait is timed in slices, so that a stall can use up no more of it than this. */
const SLICE_MS = 250;

function openTransport(settings: LinkSettings, events: TransportEvents): Promise<Transport> {
  if (/^tcp:/i.test(settings.port)) return openTcp(settings, events);
  if (settings.port.startsWith('memory://')) return openMemory(settings.port, events);
  return openSerial(settings, events);
}

/** One port from opening to its end: the bytes in and out, and waiting for them with a deadline. */
export class Connection {
  readonly inbox = new Inbox();
  /** Input is kept only while this is set; the rest answers no question. */
  listening = false;
  /** The greeting that identified the device, and its reply: a question that is sure to be answered. */
  identified?: { readonly request: Buffer; readonly reply: string };
  /** Sent on an orderly close, with no wait for a reply. */
  lastRequest?: Buffer;
  #transport?: Transport;
  #ended?: DeviceError;
  #closing?: Promise<void>;
  #wake?: () => void;

  constructor(
    readonly settings: LinkSettings,
    private readonly onLost: (error: DeviceError) => void,
  ) {}

  async open(): Promise<void> {
    const opening = openTransport(this.settings, {
      onData: (bytes) => this.#receive(bytes),
      onLost: (error) => this.fail(error),
    });
    try {
      this.#transport = await this.#within(opening, OPEN_TIMEOUT_MS, 'did not open');
    } catch (error) {
      opening.then((late) => late.close(true)).catch(() => {});
      throw error;
    }
  }

  /** Whether DTR was low, and is now raised. */
  async raiseDtr(): Promise<boolean> {
    const raising = this.#transport?.raiseDtr?.();
    if (raising) await this.#within(raising, OPEN_TIMEOUT_MS, 'did not raise DTR');
    return raising !== undefined;
  }

  throwIfEnded(): void {
    if (this.#ended) throw this.#ended;
  }

  async write(bytes: Buffer, timeoutMs: number): Promise<void> {
    this.throwIfEnded();
    if (!this.#transport) throw new DeviceError('disconnected', `${this.settings.port} is not open.`);
    this.settings.trace?.('sent', bytes);
    await this.#within(
      this.#transport.write(bytes).then(() => true),
      timeoutMs,
      'took no data',
    );
  }

  /** Resolves with the first value that `look` gives, or undefined at the deadline. Rejects if the connection ends. */
  waitFor<Value>(look: () => Value | undefined, timeoutMs: number): Promise<Value | undefined> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout | undefined;
      const finish = (settle: () => void): void => {
        clearTimeout(timer);
        this.#wake = undefined;
        settle();
      };
      const giveUp = (): void => finish(() => resolve(undefined));
      const waitOn = (leftMs: number): void => {
        const [sliceMs, startMs] = [Math.ceil(Math.min(leftMs, SLICE_MS)), performance.now()];
        timer = setTimeout(() => {
          const lateMs = Math.max(0, performance.now() - startMs - sliceMs);
          const hasStalled = lateMs >= STALL_MS;
          const restMs = leftMs - sliceMs - (hasStalled ? 0 : lateMs);
          if (restMs > 0) waitOn(restMs);
          else if (hasStalled) timer = setTimeout(giveUp, STALL_MS);
          else giveUp();
        }, sliceMs);
      };
      this.#wake = () => {
        if (this.#ended) return finish(() => reject(this.#ended));
        const value = look();
        if (value !== undefined) finish(() => resolve(value));
      };
      this.#wake();
      if (this.#wake !== undefined) waitOn(timeoutMs);
    });
  }

  /** Ends the connection for a reason other than `close`. */
  fail(error: DeviceError): void {
    if (this.#ended) return;
    this.#end(error, true);
    this.onLost(error);
  }

  async close(): Promise<void> {
    if (this.lastRequest && !this.#ended && !this.listening) {
      this.settings.trace?.('sent', this.lastRequest);
      this.#transport?.write(this.lastRequest).catch(() => {});
    }
    this.#end(new DeviceError('disconnected', `${this.settings.port} was closed.`), this.listening);
    await this.#closing;
  }

  #end(error: DeviceError, discard: boolean): void {
    if (this.#ended) return;
    this.#ended = error;
    this.#wake?.();
    this.#closing = new Promise((resolve) => {
      const timer = setTimeout(resolve, CLOSE_TIMEOUT_MS);
      Promise.resolve(this.#transport?.close(discard)).then(() => {
        clearTimeout(timer);
        resolve();
      });
    });
  }

  #receive(bytes: Buffer): void {
    if (this.#ended) return;
    this.settings.trace?.('received', bytes);
    if (!this.listening) return;
    this.inbox.add(bytes);
    if (this.inbox.bytes.length <= MAX_HELD_BYTES) this.#wake?.();
    else this.fail(new DeviceError('garbled', `${this.settings.port} sends without end.`));
  }

  /** node-serialport never calls back on a port that has closed, so nothing is awaited without a deadline. */
  async #within<Value>(work: Promise<Value>, timeoutMs: number, otherwise: string): Promise<Value> {
    let settled: true | undefined;
    const onSettled = (): void => {
      settled = true;
      this.#wake?.();
    };
    work.then(onSettled, onSettled);
    if (await this.waitFor(() => settled, timeoutMs)) return work;
    throw new DeviceError('timeout', `${this.settings.port} ${otherwise} within ${Math.round(timeoutMs)} ms.`);
  }
}
