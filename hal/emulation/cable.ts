import { type Random, seededRandom } from '../../sim/base/random.js';
import type { WireTrace } from '../bias-source.js';
import { toBytes } from '../link/transport.js';
import type { EmulatedDevice } from './device.js';
import { type LineTiming, SerialLine } from './serial-line.js';

const SPLIT_GAP_MS = 1;
const REPEAT_GAP_MS = 3;
/** Under `split`, a long reply comes in this many pieces, so that it still meets its deadline. */
const MAX_SPLIT_PIECES = 64;

/** How an emulator's link carries bytes. */
export interface CableOptions extends LineTiming {
  /** Decides where replies are cut, and what noise looks like. */
  readonly seed?: number;
  /** From the host's side: `sent` is a command. */
  readonly trace?: WireTrace;
}

export interface CableFaults {
  silence?: boolean;
  garbage?: boolean;
  split?: boolean;
  repeat?: boolean;
  lateMs?: number;
}

/** The line between a host and a device: wire time, fragments, and the faults of the line itself. */
export class Cable {
  faults: CableFaults = {};
  /** Where replies go; with nobody there, they are lost. */
  toHost?: (bytes: Buffer) => void;
  readonly #inward: SerialLine;
  readonly #outward: SerialLine;
  readonly #random: Random;
  /** While the device is handling a chunk, when that was due: a late timer must not delay the reply as well. */
  #arrivalMs?: number;

  constructor(
    private readonly device: EmulatedDevice,
    private readonly options: CableOptions,
  ) {
    this.#random = seededRandom(options.seed ?? 1);
    this.#inward = new SerialLine(options, (bytes, dueMs) => this.#arrive(bytes, dueMs));
    this.#outward = new SerialLine(options, (bytes) => {
      if (!this.faults.silence) this.toHost?.(bytes);
    });
  }

  /** Each line of a batch reaches the device when its own last byte would. */
  fromHost(bytes: Buffer): void {
    const nowMs = performance.now();
    this.options.trace?.('sent', bytes);
    for (const line of bytes.toString('latin1').split(/(?<=\n)|(?<=\r)(?!\n)/)) this.#inward.send(toBytes(line), nowMs);
  }

  /** Loses the bytes on their way in either direction. */
  cut(): void {
    this.#inward.clear();
    this.#outward.clear();
  }

  #arrive(bytes: Buffer, dueMs: number): void {
    if (this.faults.silence) return;
    this.#arrivalMs = dueMs;
    this.device.receive(bytes, (data, afterMs = 0) => this.#reply(toBytes(data), afterMs));
    this.#arrivalMs = undefined;
  }

  #reply(reply: Buffer, afterMs: number): void {
    const { garbage, split, lateMs = 0 } = this.faults;
    const startMs = (this.#arrivalMs ?? performance.now()) + afterMs + lateMs;
    const bytes = garbage ? this.#noise(reply) : reply;
    this.options.trace?.('received', bytes);
    for (let at = 0; at < bytes.length; ) {
      const size = Math.ceil(bytes.length * (split ? 1 / MAX_SPLIT_PIECES : 0.25 + this.#random()));
      this.#outward.send(bytes.subarray(at, at + size), startMs, split ? SPLIT_GAP_MS : 0);
      at += size;
    }
    if (!this.faults.repeat) return;
    this.faults.repeat = false;
    this.options.trace?.('received', bytes);
    this.#outward.send(bytes, startMs, REPEAT_GAP_MS);
  }

  /** As at a wrong baud rate. Half the time the line ends survive, so that the noise passes for a whole reply. */
  #noise(reply: Buffer): Buffer {
    const framed = this.#random() < 0.5;
    const survives = (byte: number): boolean => framed && (byte === 0x0d || byte === 0x0a);
    return toBytes(reply.map((byte) => (survives(byte) ? byte : 0x80 + Math.floor(this.#random() * 0x80))));
  }
}

/** Where a host finds an emulator. It keeps its address when it is unplugged and plugged in again. */
export interface DevicePort {
  /** Makes the port appear, and gives its address as a rig file would. */
  plug(): Promise<string>;
  /** Makes the port disappear, and drops its host. */
  unplug(): Promise<void>;
}
