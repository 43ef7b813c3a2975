import { parseDecimal } from '../../link/text.js';

export const FULL_SCALE_V = 10;
export const IDENTITY = /(?:DAC-ADC_AD7734-|DCBOX_(?:DUAL|QUAD)_)AD57\d\d[ -~]*\r\n/;
/** The Due ends a command at CR and drops LF; the Giga does the opposite. */
export const END = '\r\n';
export const REFUSAL = /^(?:NOP|VOLTAGE_OVERRANGE|FAILURE|ERROR|Invalid arguments|GET DAC NOT IMPLEMENTED)/;

/** Two's complement: 2^(bits-1) codes span the negative half, and one fewer the positive. */
export function stepV(bits: number, sign = 1): number {
  return FULL_SCALE_V / (2 ** (bits - 1) - (sign < 0 ? 0 : 1));
}

export function quantise(bits: number, volts: number): number {
  const step = stepV(bits, volts);
  return Math.round(volts / step) * step + 0;
}

/** The firmware truncates towards −10 V, so the value sent lies a quarter of a code above the level that is meant. */
export function setCommand(bits: number, output: number, volts: number): string {
  const levelV = quantise(bits, volts);
  const sentV = levelV === 0 ? 0 : Math.min(FULL_SCALE_V, levelV + stepV(bits) / 4);
  return `SET,${output},${sentV.toFixed(6)}`;
}

/** The level in `DAC 0 UPDATED TO -1.5002V`, if that is about `output`. The Giga puts a space before the V. */
export function parseUpdate(reply: string, output: number): number | undefined {
  const match = /^DAC (\d+) UPDATED TO (\S+?) ?V$/.exec(reply);
  return match && Number(match[1]) === output ? parseDecimal(match[2]) : undefined;
}
