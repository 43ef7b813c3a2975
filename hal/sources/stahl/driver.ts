import type { BiasDriver, SourceInfo } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { until } from '../../link/framing.js';
import { type Dialogue, linkedSource, numberOutputs } from '../../link/linked-source.js';
import { rejected } from '../../link/text.js';
import { quoteBytes } from '../../link/trace.js';
import { garbled, type Wire } from '../../link/wire.js';
import {
  ACK,
  channelDigits,
  decodeLevel,
  encodeLevel,
  IDENTITY,
  LOCK_FLAGS,
  lowestV,
  parseLock,
  parseReading,
  type Scale,
} from './codec.js';
import { type StahlOptions, stahlOptions } from './options.js';

export const STAHL_BAUD = 115_200;
const LINE = until('\r', 256);

/** Replies are not trimmed: ACK and the overload flags are control bytes. */
async function ask<Value>(wire: Wire, command: string, parse: (reply: string) => Value | undefined): Promise<Value> {
  const reply = (await wire.exchange(`${command}\r`, LINE)).toString('latin1');
  if (/^ERROR\d\d/.test(reply)) throw rejected(command, reply);
  const value = parse(reply);
  if (value === undefined) throw garbled(command, reply);
  return value;
}

async function identify(wire: Wire, options: StahlOptions): Promise<Dialogue> {
  const [line, id, fullScale, count, type] = await wire.greet({
    request: 'IDN\r',
    reply: IDENTITY,
    device: 'a Stahl HV or BS source',
  });
  const identity = line.trim();
  if ((type !== 'b' && type !== 'u') || Number(fullScale) === 0) {
    throw new DeviceError('wrong-device', `${identity} is not a plain bipolar (b) or unipolar (u) unit.`);
  }
  const found = {
    fullScaleV: Number(fullScale),
    polarity: type === 'b' ? 'bipolar' : 'unipolar',
    outputs: Number(count),
  } as const;
  for (const key of ['fullScaleV', 'polarity', 'outputs'] as const) {
    if (options[key] === undefined || options[key] === found[key]) continue;
    throw new DeviceError('wrong-device', `${identity} has ${key} ${found[key]}, but the rig says ${options[key]}.`);
  }
  const scale = { ...found, decimals: options.decimals };
  const info: SourceInfo = {
    identity,
    outputs: numberOutputs(options.firstOutput, found.outputs),
    minV: lowestV(scale),
    maxV: scale.fullScaleV,
    stepV: (scale.fullScaleV - lowestV(scale)) / 10 ** scale.decimals,
    readBack: 'measured',
    setBytes: options.acknowledge === 'echo' ? 34 : 22,
    toleranceV: options.toleranceV ?? Math.max(0.01, scale.fullScaleV / 1000),
  };
  return dialogueWith(id, scale, info, options);
}

/** The outputs that `flags` stand for, in each order of the flags that fits the box. */
function overloadedOutputs(flags: readonly number[], { outputs }: SourceInfo, { flagOrder }: StahlOptions): number[][] {
  const msbFirst = flags.map((flag) => outputs[flag]);
  const lsbFirst = flags.map((flag) => outputs[LOCK_FLAGS - 1 - flag]).reverse();
  const readings = flagOrder ? [flagOrder === 'msb-first' ? msbFirst : lsbFirst] : [msbFirst, lsbFirst];
  return readings.filter((reading) => reading.every((output) => output !== undefined));
}

/** The box has no command buffer, so each command waits for the reply to the last. */
function dialogueWith(id: string, scale: Scale, info: SourceInfo, options: StahlOptions): Dialogue {
  const acknowledges = (reply: string, command: string): boolean =>
    (reply === ACK && options.acknowledge !== 'echo') || (reply === command && options.acknowledge !== 'ack');
  let lastRead: number = options.firstOutput;
  const readOne = async (wire: Wire, output: number): Promise<number> => {
    const volts = await ask(wire, `${id} ${options.readCommand}${channelDigits(output)}`, parseReading);
    lastRead = output;
    return volts;
  };
  return {
    info,
    quantise: (volts) => decodeLevel(scale, encodeLevel(scale, volts)),
    async write(wire, levels) {
      for (const [output, volts] of levels) {
        const command = `CH${channelDigits(output)} ${encodeLevel(scale, volts)}`;
        await ask(wire, `${id} ${command}`, (reply) => acknowledges(reply, command) || undefined);
      }
    },
    async read(wire, outputs) {
      const levels = new Map<number, number>();
      for (const output of outputs) levels.set(output, await readOne(wire, output));
      return levels;
    },
    async check(wire) {
      if (!options.overloadCheck) return void (await readOne(wire, lastRead));
      const reply = await ask(wire, `${id} LOCK`, (bytes) => parseLock(bytes) && bytes);
      const flags = parseLock(reply) ?? [];
      if (flags.length === 0) return;
      const readings = overloadedOutputs(flags, info, options);
      const where = readings
        .map((outputs) => ` on output ${outputs.join(', ')}`)
        .join(', or if its flags run the other way');
      throw new DeviceError('overload', `${id} reports an overload${where} (${quoteBytes(reply)}).`, readings.flat());
    },
  };
}

export const stahlDriver: BiasDriver<StahlOptions> = {
  options: stahlOptions,
  knownRange: ({ fullScaleV, polarity, outputs, firstOutput }) => ({
    ...(outputs !== undefined && { outputs: numberOutputs(firstOutput, outputs) }),
    ...(fullScaleV !== undefined && { minV: -fullScaleV, maxV: fullScaleV }),
    ...(polarity === 'unipolar' && { minV: 0 }),
  }),
  create: (settings, options) =>
    linkedSource(settings, {
      baud: STAHL_BAUD,
      identity: options.identity,
      identify: (wire) => identify(wire, options),
    }),
};
