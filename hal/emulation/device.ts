import type { FaultOptions, OutputFault } from './faults.js';

/** Sends bytes to the host, `afterMs` from now. Replies leave in the order they were given. */
export type Reply = (data: string | Uint8Array, afterMs?: number) => void;

/** An instrument's firmware: bytes in, bytes out. The cable, its timing and its faults are the emulator's. */
export interface EmulatedDevice {
  /** Chunks split and merge anywhere. `reply` may be kept and called later. */
  receive(bytes: Buffer, reply: Reply): void;
  /** A power cycle. */
  reset(): void;
  /** Absent on a device with no outputs. `seed` decides what noise looks like. */
  inject?(fault: OutputFault, options: FaultOptions, seed: number): void;
  /** Absent on a device with no interlock. */
  openInterlock?(): void;
  /** Ends the faults of its outputs, and closes its interlock. */
  recover?(): void;
  /** Ends its timers. */
  close?(): void;
}

const MAX_LINE_LENGTH = 4096;

/** Collects a text protocol's commands. What does not fit its buffer is dropped, as in firmware. */
export class LineBuffer {
  #partial = '';

  constructor(private readonly terminator: string) {}

  /** The lines that `bytes` completes, without their terminators. */
  add(bytes: Buffer): string[] {
    const lines = (this.#partial + bytes.toString('latin1')).split(this.terminator);
    this.#partial = (lines.pop() ?? '').slice(0, MAX_LINE_LENGTH);
    return lines.map((line) => line.slice(0, MAX_LINE_LENGTH));
  }

  clear(): void {
    this.#partial = '';
  }
}
