import type { Reflection } from '../../../sim/calibration/reflection.js';
import { until } from '../../link/framing.js';
import { askLine, parseDecimal, parseNumbers, tryAsking } from '../../link/text.js';
import { garbled, type Wire } from '../../link/wire.js';

const BYTES_PER_NUMBER = 32;
/** SCPI sends 9.91e37 for a value that was not measured. */
const NOT_A_NUMBER = 9e37;
/** A word, a number, a list of them, or a quoted name: nothing that could start a second command. */
const SETTING = /^(?:[\w+.,-]{1,40}|"[\w .-]{1,80}"|'[\w .-]{1,80}')$/;

export function sendAll(wire: Wire, commands: readonly string[]): Promise<void> {
  return wire.send(`${commands.join('\n')}\n`);
}

export async function askLongLine(wire: Wire, query: string, count: number, extraMs = 0): Promise<string> {
  const reply = await wire.exchange(`${query}\n`, until('\n', (count + 1) * BYTES_PER_NUMBER), extraMs + count);
  return reply.toString('latin1');
}

export function measuredNumbers(query: string, reply: string, count: number): number[] {
  const numbers = parseNumbers(query, reply, count);
  if (numbers.some((value) => Math.abs(value) > NOT_A_NUMBER)) throw garbled(query, reply);
  return numbers;
}

export async function askNumbers(wire: Wire, query: string, count: number, extraMs = 0): Promise<number[]> {
  return measuredNumbers(query, await askLongLine(wire, query, count, extraMs), count);
}

/** A trace that comes as `re,im,re,im,...`. */
export async function askTrace(wire: Wire, query: string, frequencyHz: readonly number[]): Promise<Reflection> {
  const pairs = await askNumbers(wire, query, 2 * frequencyHz.length);
  return { frequencyHz, re: pairs.filter((_, at) => at % 2 === 0), im: pairs.filter((_, at) => at % 2 === 1) };
}

/** The reply, without any quotes round it. */
export async function askText(wire: Wire, query: string): Promise<string> {
  return (await askLine(wire, `${query}\n`)).replace(/^(["'])(.*)\1$/, '$2');
}

export async function askSwitch(wire: Wire, query: string): Promise<boolean> {
  const reply = await askText(wire, query);
  if (!/^(?:\+?[01]|ON|OFF)$/i.test(reply)) throw garbled(query, reply);
  return /1|ON/i.test(reply);
}

/** A setting's present value, fit to be sent back; undefined if the instrument does not tell. */
export function trySetting(wire: Wire, header: string): Promise<string | undefined> {
  return tryAsking(wire, `${header}?\n`, (reply) => (SETTING.test(reply) && reply !== 'ERROR' ? reply : undefined));
}

/** A number, or `otherwise` if the instrument does not know the query. */
export async function tryNumber(wire: Wire, query: string, otherwise: number): Promise<number> {
  return (await tryAsking(wire, `${query}\n`, parseDecimal)) ?? otherwise;
}
