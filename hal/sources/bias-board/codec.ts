// The bytes of docs/bench/bias-board.md.

export const PROTOCOL_VERSION = 1;

/** The bits of the status byte that starts every reply. */
export const STATUS = {
  hostQuiet: 0x01,
  interlock: 0x02,
  restarted: 0x04,
  dacLost: 0x08,
  permit: 0x10,
  moving: 0x20,
  interlockOpen: 0x40,
  refused: 0x80,
} as const;
/** The bits that latch. */
export const TRIPS = 0x0f;

export interface BoardFrame {
  readonly type: string;
  readonly payload: Buffer;
}

/** CRC-16/CCITT-FALSE. */
export function crc16(bytes: Iterable<number>): number {
  let crc = 0xffff;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc;
}

/** 16-bit numbers as bytes, the low one first. */
export function words(...values: readonly number[]): number[] {
  return values.flatMap((value) => [value & 0xff, (value >>> 8) & 0xff]);
}

export function wordsIn(bytes: Buffer): number[] {
  return Array.from({ length: bytes.length >> 1 }, (_, index) => bytes.readUInt16LE(2 * index));
}

const crcOf = (number: number, body: Iterable<number>): number => crc16([...words(number, number >>> 16), ...body]);

/** With its closing zero. Every frame is shorter than 254 bytes, so COBS adds exactly one byte. */
export function encodeFrame(type: string, number: number, payload: Iterable<number> = []): Buffer {
  const body = [type.charCodeAt(0), number & 0xff, ...payload];
  const bytes = Buffer.from([0, ...body, ...words(crcOf(number, body)), 0]);
  for (let at = 0; at < bytes.length - 1; at += bytes[at]) bytes[at] = bytes.indexOf(0, at + 1) - at;
  return bytes;
}

/** Takes the bytes before a closing zero. Undefined unless they are a whole frame that was made with `number`. */
export function decodeFrame(encoded: Buffer, number: number): BoardFrame | undefined {
  const bytes = Buffer.from(encoded);
  let at = 0;
  for (; at < bytes.length && encoded[at] > 0; at += encoded[at]) bytes[at] = 0;
  if (at !== bytes.length || bytes.length < 5 || bytes[2] !== (number & 0xff)) return undefined;
  if (crcOf(number, bytes.subarray(1, -2)) !== bytes.readUInt16LE(bytes.length - 2)) return undefined;
  return { type: String.fromCharCode(bytes[1]), payload: bytes.subarray(3, -2) };
}

/** What a board says of itself. */
export interface BoardGreeting {
  readonly status: number;
  readonly id: string;
  readonly startCause: number;
  /** Of the next frame that it will obey. */
  readonly number: number;
  readonly limitsChecksum: number;
  readonly model: number;
  readonly outputCount: number;
  readonly spanV: number;
  readonly zeroCode: number;
}

/** Every version of the protocol keeps the greeting's bytes up to this one. */
export const VERSION_AT = 13;

export function parseGreeting(payload: Buffer): BoardGreeting | undefined {
  if (payload.length !== 35) return undefined;
  return {
    status: payload[0],
    id: payload.toString('latin1', 14, 22).replace(/[^!-~]/g, '?'),
    startCause: payload[22],
    number: payload.readUInt32LE(23),
    limitsChecksum: payload.readUInt16LE(27),
    model: payload[29],
    outputCount: payload[30],
    spanV: payload.readUInt16LE(31) / 1000,
    zeroCode: payload.readUInt16LE(33),
  };
}

/** A bit for each output, then the codes of those whose bit is set. */
export function encodeLevels(codes: ReadonlyMap<number, number>, outputCount: number): number[] {
  const mask = Array<number>(Math.ceil(outputCount / 8)).fill(0);
  const sorted = [...codes].sort(([a], [b]) => a - b);
  for (const [output] of sorted) mask[output >> 3] |= 1 << (output % 8);
  return [...mask, ...words(...sorted.map(([, code]) => code))];
}
