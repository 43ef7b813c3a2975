// A supply's requests and replies, as its options describe them.
import { ANY_LINE, exactly } from '../../link/framing.js';
import { parseDecimal, reportsScpiError } from '../../link/text.js';
import { quoteBytes } from '../../link/trace.js';
import { garbled, type Wire } from '../../link/wire.js';
import { LINE_ENDS, type ScpiOptions } from './options.js';
import { parseState } from './switches.js';
import { fill, queryText, type StateQuery } from './templates.js';

const MAX_QUEUED_ERRORS = 64;
/** A reply that has neither a line end nor a known length is over after this much silence. */
const SILENCE_MS = 100;
/** A source meter's reading: volts, amperes, ohms, time and status. */
const READING_FIELDS = 5;

export async function tell(wire: Wire, { lineEnd, pauseMs }: ScpiOptions, command: string): Promise<void> {
  await wire.send(command + LINE_ENDS[lineEnd]);
  await wire.pause(pauseMs);
}

/** The reply as it came, or that many bytes of it. */
async function exchange(
  wire: Wire,
  { lineEnd, pauseMs }: ScpiOptions,
  query: string,
  length?: number,
): Promise<Buffer> {
  await wire.send(query + LINE_ENDS[lineEnd]);
  const isUnended = lineEnd === 'none';
  const frame = length === undefined ? ANY_LINE : exactly(length);
  const reply = await (isUnended && length === undefined ? wire.receiveUntilQuiet(SILENCE_MS) : wire.receive(frame));
  if (isUnended) await wire.pause(pauseMs);
  return reply;
}

export async function ask(wire: Wire, options: ScpiOptions, query: string, length?: number): Promise<string> {
  return (await exchange(wire, options, query, length)).toString('latin1').trim();
}

/** Fails unless the supply gives the rig's `identity`. */
export async function askIdentity(wire: Wire, options: ScpiOptions): Promise<string> {
  const { identity, commands, lineEnd } = options;
  const pattern = `[ -~]{0,120}${identity.replace(/\W/g, '\\$&')}[ -~]*`;
  const [line] = await wire.greet({
    request: commands.identify + LINE_ENDS[lineEnd],
    reply: new RegExp(lineEnd === 'none' ? pattern : `${pattern}[\\r\\n]`, 'i'),
    device: quoteBytes(identity),
  });
  if (lineEnd !== 'none') return line.trim();
  // With no line end, the greeting was met before all of it had come.
  await wire.pause(options.pauseMs);
  const reply = await ask(wire, options, commands.identify);
  const whole = new RegExp(pattern, 'i').exec(reply);
  if (!whole) throw garbled(commands.identify, reply);
  return whole[0].trim();
}

/** Empties the error queue, if there is one. Commands run in order, so its reply also proves that all before it ran. */
export async function takeErrors(wire: Wire, options: ScpiOptions): Promise<string[]> {
  const query = options.commands.errors;
  const errors: string[] = [];
  while (query && errors.length < MAX_QUEUED_ERRORS) {
    const reply = await ask(wire, options, query);
    if (!reportsScpiError(query + LINE_ENDS[options.lineEnd], reply)) break;
    errors.push(reply);
  }
  return errors;
}

/** For `fill`: with a `levelWidth`, zeros in front and the decimals of one step. */
export function formatLevel(volts: number, { levelWidth, stepV }: ScpiOptions): number | string {
  if (levelWidth === undefined) return volts;
  const decimals = fill('{volts}', 0, stepV).split('.')[1]?.length ?? 0;
  const sign = volts < 0 ? '-' : '';
  return (
    sign +
    Math.abs(volts)
      .toFixed(decimals)
      .padStart(levelWidth - sign.length, '0')
  );
}

/** Reads `5.000`, `5.000V`, `V1 5.000`, or the first field of a source meter's reading. */
export async function askLevel(wire: Wire, options: ScpiOptions, query: string): Promise<number> {
  const reply = await ask(wire, options, query, options.lineEnd === 'none' ? options.levelWidth : undefined);
  const fields = reply.split(',');
  const echo = `${query.replace('?', '')} `;
  const text = fields.length === READING_FIELDS ? fields[0] : reply.slice(reply.startsWith(echo) ? echo.length : 0);
  const volts = parseDecimal(text.replace(/V$/i, ''));
  if (volts === undefined) throw garbled(query, reply);
  return volts;
}

export async function askState(wire: Wire, options: ScpiOptions, state: StateQuery, output: number): Promise<boolean> {
  const query = fill(queryText(state), output);
  const isSet = (word: number, onBits: readonly number[]): boolean =>
    ((word >> onBits[output - options.firstOutput]) & 1) === 1;
  if (typeof state !== 'string' && state.format === 'byte') {
    return isSet((await exchange(wire, options, query, 1))[0], state.onBits);
  }
  const reply = await ask(wire, options, query);
  if (typeof state !== 'string' && /^(?:0x)?[\da-f]{1,8}$/i.test(reply))
    return isSet(Number.parseInt(reply, 16), state.onBits);
  const isOn = typeof state === 'string' ? parseState(reply) : undefined;
  if (isOn === undefined) throw garbled(query, reply);
  return isOn;
}
