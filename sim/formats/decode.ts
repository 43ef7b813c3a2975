import { InputError } from '../base/input-error.js';

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

/** UTF-32 comes first, because its little-endian mark begins with that of UTF-16. */
const WIDE_ENCODINGS = [
  { encoding: 'utf-32le', mark: 'fffe0000', width: 4, lowByte: 0 },
  { encoding: 'utf-32be', mark: '0000feff', width: 4, lowByte: 3 },
  { encoding: 'utf-16le', mark: 'fffe', width: 2, lowByte: 0 },
  { encoding: 'utf-16be', mark: 'feff', width: 2, lowByte: 1 },
] as const;

/** Files that people mistake for text, by their first bytes. */
const SIGNATURES = [
  ['504b0304', 'a ZIP archive or an Office file; unpack it, or save the sheet as CSV'],
  ['d0cf11e0', 'an Office file; save the sheet as CSV'],
  ['1f8b', 'compressed with gzip; unpack it'],
  ['255044462d', 'a PDF, not text'],
] as const;

/** Stands for text that could not be decoded. */
export const UNREADABLE = '\ufffd';

const SAMPLE_BYTES = 4096;

/** Whether most code units of the sample are one non-zero byte beside zeros, as Latin text is. */
function isLatinIn(sample: Uint8Array, width: number, lowByte: number): boolean {
  const units = Math.floor(sample.length / width);
  let latin = 0;
  for (let unit = 0; unit < units; unit++) {
    const bytes = sample.subarray(unit * width, (unit + 1) * width);
    if (bytes.every((byte, place) => (byte !== 0) === (place === lowByte))) latin++;
  }
  return latin > units / 2;
}

function startInHex(bytes: Uint8Array): string {
  return Array.from(bytes.subarray(0, 5), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** The encoding that a mark or a pattern of zeros shows, if any does. */
function evidentEncoding(bytes: Uint8Array): Encoding | undefined {
  const start = startInHex(bytes);
  if (start.startsWith('efbbbf')) return 'utf-8';
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const wide =
    WIDE_ENCODINGS.find(({ mark }) => start.startsWith(mark)) ??
    (sample.includes(0) ? WIDE_ENCODINGS.find(({ width, lowByte }) => isLatinIn(sample, width, lowByte)) : undefined);
  return wide?.encoding;
}

/** `TextDecoder` has no UTF-32. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += SAMPLE_BYTES) {
    const points: number[] = [];
    for (let at = start; at < Math.min(start + SAMPLE_BYTES, bytes.length - 3); at += 4) {
      const point = view.getUint32(at, littleEndian);
      points.push(point > 0x10ffff ? 0xfffd : point);
    }
    pieces.push(String.fromCodePoint(...points));
  }
  return pieces.join('');
}

/** Bytes that are not all UTF-8: either UTF-8 with a few strays, or a legacy code page. */
function decodeUnmarked(bytes: Uint8Array): string {
  const lenient = new TextDecoder('utf-8').decode(bytes);
  let balance = 0;
  for (let at = 0; at < lenient.length; at++) {
    if (lenient.charCodeAt(at) > 0x7f) balance += lenient[at] === UNREADABLE ? -1 : 1;
  }
  if (balance > 0) return lenient;
  // Streaming avoids a fast path in some Node versions that reads Windows-1252 as Latin-1.
  const western = new TextDecoder('windows-1252').decode(bytes, { stream: true });
  // Western text seldom has three such characters in a row; Cyrillic and East Asian text has little else.
  return western.replace(/[^\p{ASCII}\u00a0]{3,999}/gu, UNREADABLE);
}

function decode(bytes: Uint8Array): string {
  const encoding = evidentEncoding(bytes);
  if (encoding === 'utf-32le' || encoding === 'utf-32be') return decodeUtf32(bytes, encoding === 'utf-32le');
  if (encoding) return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeUnmarked(bytes);
  }
}

/** East Asian keyboards type digits, letters and brackets in these full-width forms. */
export function narrowed(text: string): string {
  return text.replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'));
}

/** Text with `\n` line ends, plain spaces and no byte-order marks or DOS end-of-file mark. */
export function tidyText(text: string): string {
  const tidy = text.replace(/\r\r?\n|[\r\u0085\u2028\u2029]/g, '\n').replace(/[\ufeff\u200b]/g, '');
  return (tidy.endsWith('\x1a') ? tidy.slice(0, -1) : tidy).replace(/[\u00a0\u2009\u202f\u3000]/g, ' ');
}

/**
 * Bytes as text: UTF-8, -16 or -32 with or without a mark, else Windows-1252. Other legacy code pages agree with that
 * on every character that the formats give a meaning to, and their other text becomes `UNREADABLE`.
 */
export function decodeText(bytes: Uint8Array, name: string): { text: string } {
  const start = startInHex(bytes);
  const known = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (known) throw new InputError(`${name}: this file is ${known[1]}.`, 'not_text');
  const text = tidyText(decode(bytes));
  if (text.includes('\0')) {
    throw new InputError(`${name}: this is a binary or damaged file, not text (it holds NUL bytes).`, 'not_text');
  }
  return { text };
}
