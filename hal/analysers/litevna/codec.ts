import type { Complex } from '../../../sim/base/complex-matrix.js';

export const OPCODE = {
  nothing: 0x00,
  indicate: 0x0d,
  read1: 0x10,
  read2: 0x11,
  read4: 0x12,
  readFifo: 0x18,
  write1: 0x20,
  write2: 0x21,
  write4: 0x22,
  write8: 0x23,
  writeFifo: 0x28,
} as const;

export const REGISTER = {
  startHz: 0x00,
  stepHz: 0x10,
  points: 0x20,
  valuesPerFrequency: 0x22,
  mode: 0x26,
  fifo: 0x30,
  variant: 0xf0,
  protocol: 0xf1,
  hardware: 0xf2,
  firmwareMajor: 0xf3,
  firmwareMinor: 0xf4,
} as const;

/** Values of the mode register. 1 is a stream of samples outside this protocol, and is never sent. */
export const MODE = { raw: 0, leaveUsb: 2, corrected: 3 } as const;
export const RECORD_BYTES = 32;

/** One point of a sweep, in the receivers' own units. S11 = reflected / reference; S21 = transmitted / reference. */
export interface FifoRecord {
  readonly index: number;
  readonly reference: Complex;
  readonly reflected: Complex;
  readonly transmitted: Complex;
}

/** A write of 1, 2, 4 or 8 bytes, little endian. */
export function writeRegister(register: number, size: 1 | 2 | 4 | 8, value: number): Buffer {
  const data = Buffer.alloc(8);
  data.writeBigUInt64LE(BigInt(value));
  return Buffer.concat([Buffer.of(OPCODE.write1 + Math.log2(size), register), data.subarray(0, size)]);
}

export function decodeRecord(bytes: Buffer): FifoRecord {
  const wave = (offset: number): Complex => ({ re: bytes.readInt32LE(offset), im: bytes.readInt32LE(offset + 4) });
  return { reference: wave(0), reflected: wave(8), transmitted: wave(16), index: bytes.readUInt16LE(24) };
}

export function encodeRecord({ index, reference, reflected, transmitted }: FifoRecord): Buffer {
  const bytes = Buffer.alloc(RECORD_BYTES);
  [reference, reflected, transmitted]
    .flatMap(({ re, im }) => [re, im])
    .forEach((value, word) => {
      bytes.writeInt32LE(Math.max(-(2 ** 31), Math.min(2 ** 31 - 1, Math.round(value))), 4 * word);
    });
  bytes.writeUInt16LE(index, 24);
  return bytes;
}
