import type { WireTrace } from '../bias-source.js';
import { DeviceError } from '../device-error.js';
import type { TcpLock } from './tcp-lock.js';

/** How to reach an instrument. */
export interface LinkSettings {
  /** A device path, a COM name, `tcp://HOST:PORT`, or the `memory://` address of an emulator in this process. */
  readonly port: string;
  /** Used on serial ports only, always as 8N1. */
  readonly baud: number;
  /** Hardware flow control. */
  readonly rtscts?: boolean;
  /**
   * Whether to raise DTR on opening, which only Windows leaves to us. It reboots an Arduino Due, but a native-USB board
   * is silent without it. Default: only once the device has not answered.
   */
  readonly dtr?: boolean;
  /** Taken before a `tcp://` port is opened. */
  readonly lock?: TcpLock;
  /** Deadline for one exchange, on top of the time its request spends on the wire. */
  readonly timeoutMs?: number;
  readonly trace?: WireTrace;
}

/** One opened port. It is never reopened, so nothing written to it can reach a later connection. */
export interface Transport {
  /** Resolves once the system has taken the bytes. May never settle if the port is lost. */
  write(bytes: Buffer): Promise<void>;
  /** Never fails. With `discard`, bytes that the system has not sent yet are dropped. */
  close(discard: boolean): Promise<void>;
  /** Present while DTR is low and may be raised. Never fails. */
  raiseDtr?(): Promise<void>;
}

export interface TransportEvents {
  onData(bytes: Buffer): void;
  /** May come more than once, and after `close`. */
  onLost(error: DeviceError): void;
}

/** t = 10 n / baud: a start bit, eight data bits and a stop bit for each of n bytes. */
export function wireTimeMs(byteCount: number, baud: number): number {
  return (10_000 * byteCount) / baud;
}

/** Instruments speak Latin-1: one byte a character. */
export function toBytes(data: string | Uint8Array): Buffer {
  return typeof data === 'string' ? Buffer.from(data, 'latin1') : Buffer.from(data);
}

/** The far end of an in-memory port: takes a host's connection, or throws a `DeviceError`. */
export type MemoryListener = (events: TransportEvents) => Transport;

/** What is plugged in, by `memory://` address. */
export const memoryPorts = new Map<string, MemoryListener>();

export async function openMemory(address: string, events: TransportEvents): Promise<Transport> {
  const listener = memoryPorts.get(address);
  if (!listener) throw new DeviceError('not-found', `There is no port ${address}.`);
  return listener(events);
}
