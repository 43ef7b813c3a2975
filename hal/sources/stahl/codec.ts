import { parseDecimal } from '../../link/text.js';

export const ACK = '\x06';
export const LOCK_FLAGS = 16;

/** `BS123 005 16 b`: id, full scale in volts, outputs, type letter. Some units leave out the leading zeros. */
export const IDENTITY = /([A-Z]{2}\d{3}) +(\d{1,4}) +(\d{1,2}) +([a-z])[ -~]*\r/;

export interface Scale {
  readonly fullScaleV: number;
  readonly polarity: 'bipolar' | 'unipolar';
  readonly decimals: number;
}

export function lowestV({ fullScaleV, polarity }: Omit<Scale, 'decimals'>): number {
  return polarity === 'bipolar' ? -fullScaleV : 0;
}

/**
 * The set value, a fraction of the span: x = 0.5 + V / 2F on a bipolar unit and x = V / F on a unipolar one, with
 * full scale F. On a bipolar unit `0.000000` is therefore full negative voltage.
 */
export function encodeLevel(scale: Scale, volts: number): string {
  const lowV = lowestV(scale);
  return ((volts - lowV) / (scale.fullScaleV - lowV)).toFixed(scale.decimals);
}

/** The inverse of `encodeLevel`, free of binary rounding error. */
export function decodeLevel(scale: Scale, fraction: string): number {
  const lowV = lowestV(scale);
  return Number((lowV + Number(fraction) * (scale.fullScaleV - lowV)).toFixed(scale.decimals + 2));
}

export function channelDigits(output: number): string {
  return String(output).padStart(2, '0');
}

/** The volts in `-1,2 V`, `+22.000V`, `1.2e-3 V` or `+22,000 V 1.0 mA`. */
export function parseReading(reply: string): number | undefined {
  const match = /^ *([\d.,eE+-]+) ?V(?: +[\d.,eE+-]+ ?mA)? *$/.exec(reply);
  return match ? parseDecimal(match[1].replace(',', '.')) : undefined;
}

/** The overload flags that are set, from 0 for bit 3 of the first byte to 15. Each of four bytes is 0x10 plus four flags. */
export function parseLock(reply: string): number[] | undefined {
  const bytes = [...Buffer.from(reply, 'latin1')];
  if (bytes.length !== 4 || bytes.some((byte) => byte >> 4 !== 1)) return undefined;
  return Array.from({ length: LOCK_FLAGS }, (_, flag) => flag).filter((flag) => bytes[flag >> 2] & (8 >> (flag % 4)));
}
