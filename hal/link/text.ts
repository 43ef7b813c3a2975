import { DeviceError } from '../device-error.js';
import type { Frame } from './framing.js';
import { quoteBytes } from './trace.js';
import { garbled, LINE, type Wire } from './wire.js';

const DECIMAL = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,3})?$/i;

/** A plain decimal number, and nothing else: `Number` would take an empty reply for 0. */
export function parseDecimal(text: string): number | undefined {
  return DECIMAL.test(text.trim()) ? Number(text) : undefined;
}

/** Sends `request` and gives the reply's line, which may end in LF or CRLF. */
export async function askLine(wire: Wire, request: string): Promise<string> {
  return (await wire.exchange(request, LINE)).toString('latin1').trim();
}

/** The parsed reply to a question that the device may not know, or undefined. Either way the connection goes on. */
export async function tryAsking<Value>(
  wire: Wire,
  request: string,
  parse: (reply: string) => Value | undefined,
  frame?: Frame,
): Promise<Value | undefined> {
  const lines = await wire.probe(request, (line) => parse(line) !== undefined, frame);
  return lines.length === 1 ? parse(lines[0]) : undefined;
}

/** Every line of a reply that has no closing line. */
export function askForLines(wire: Wire, request: string): Promise<string[]> {
  return wire.probe(request, () => false);
}

/** Reads a reply of exactly `count` numbers with commas between them. */
export function parseNumbers(request: string, reply: string, count: number): number[] {
  const numbers = reply.split(',').map(parseDecimal);
  if (numbers.length === count && numbers.every((value) => value !== undefined)) return numbers;
  throw garbled(request, reply);
}

/** Whether the reply to a SCPI error query reports an error. A clean one is `0, "No error"`, `0  No Error` or `0`. */
export function reportsScpiError(request: string, reply: string): boolean {
  const match = /^([+-]?\d+)(?:\s*,[ -~]*| +["A-Za-z][ -~]*)?$/.exec(reply);
  if (!match) throw garbled(request, reply);
  return Number(match[1]) !== 0;
}

/** SCPI setters are silent and run in order, so the reply to an error query behind them proves that they ran. */
export async function sendChecked(
  wire: Wire,
  { name, errorQuery }: { name: string; errorQuery: string },
  commands: readonly string[] = [],
): Promise<void> {
  const reply = await askLine(wire, [...commands, errorQuery].join('\n'));
  if (reportsScpiError(errorQuery, reply)) throw new DeviceError('rejected', `${name} reports ${quoteBytes(reply)}.`);
}

/** The error for a command that the device understood and turned down. */
export function rejected(request: string, reply: string): DeviceError {
  return new DeviceError('rejected', `The device answered ${quoteBytes(request)} with ${quoteBytes(reply)}.`);
}
