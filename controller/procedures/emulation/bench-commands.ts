import { z } from 'zod';
import { FAILED_REPLIES, FAULT_NAMES, FAULTS, type FaultName } from '../../../hal/emulation/faults.js';
import { ARRAY_FAULTS } from '../../../hal/simulated/settings.js';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { parseQuantity } from '../../../sim/base/units.js';
import { checkDirection } from '../../../sim/scan/direction.js';
import { quantity } from '../../config/files/schemas.js';
import { formatVolts } from '../../config/rig/limits.js';
import type { EmulatedBench } from './bench.js';
import { parseSettings } from './device-rig.js';

/** A command to a bench that has been understood. Running it gives what to tell the user. */
export type BenchCommand = () => Promise<string> | string;

const CONNECTIONS = ['array', 'open', 'short', 'load'] as const;

const faultSettings = z.strictObject({
  device: z.string().optional(),
  output: z.int().optional(),
  volts: quantity('V').optional(),
  delayMs: z.number().min(0).max(600_000).optional(),
  count: z.union([z.int().min(1), z.literal('Infinity').transform(Number)]).optional(),
  reply: z.enum(FAILED_REPLIES).optional(),
  voltsPerS: z.number().positive().optional(),
});

export const BENCH_COMMAND_HELP: readonly (readonly string[])[] = [
  ...Object.entries(FAULTS),
  ['', 'a fault takes device=NAME (default: the first), output=N, volts=V, delayMs=MS,'],
  ['', `count=N|Infinity, reply=${FAILED_REPLIES.join('|')} and voltsPerS=RATE`],
  [`${ARRAY_FAULTS.join('|')} CHANNEL`, 'damages the array'],
  ['mend', 'mends the array'],
  ['steer THETA PHI', "points the array's beamformer, in degrees"],
  [`connect ${CONNECTIONS.join('|')}`, "puts that on the analyser's cable"],
  ['status', 'shows the outputs, and the bias across each diode'],
];

function choose<Name extends string>(given: string | undefined, names: readonly Name[], kind: string): Name {
  const name = matchName(given ?? '', names);
  if (name === undefined)
    throw new InputError(`There is no ${kind} ${quote(given ?? '')}. ${suggestName(given ?? '', names)}`);
  return name;
}

function faultCommand({ devices }: EmulatedBench, fault: FaultName, words: readonly string[]): BenchCommand {
  const names = devices.map(({ name }) => name);
  const { device = names[0], ...options } = parseSettings(words, faultSettings);
  const { name, emulator } = devices[names.indexOf(choose(device, names, 'device'))];
  return async () => {
    await emulator.inject(fault, options);
    return `${name}: ${fault} (${FAULTS[fault]})`;
  };
}

function status({ devices, array }: EmulatedBench): string {
  const outputs = devices.map(({ name, emulator, terminalsV, pins }) => {
    const live = [...terminalsV].filter(([, volts]) => volts !== 0).sort(([a], [b]) => a - b);
    const levels = live.map(([output, volts]) => `output ${output} at ${formatVolts(volts)}`);
    const permit = pins?.permit === undefined ? [] : [`permit pin ${pins.permit ? 'high' : 'low'}`];
    return [`${name} on ${emulator.port}`, ...permit, ...levels].join(', ');
  });
  const diodes = array.rig.channels.map(({ name }) => `${name}: ${array.diodeV(name).toFixed(3)} V across each diode`);
  return [...outputs, ...diodes].join('\n');
}

function steerCommand({ array }: EmulatedBench, [theta, phi]: readonly string[]): BenchCommand {
  const angles = { thetaDeg: parseQuantity(theta, 'deg', 'THETA'), phiDeg: parseQuantity(phi, 'deg', 'PHI') };
  const direction = checkDirection(angles, array.rig.design.maxScanDeg);
  return () => {
    array.direction = direction;
    return `The beam points to θ ${direction.thetaDeg}°, φ ${direction.phiDeg}°.`;
  };
}

function connectCommand({ testPort }: EmulatedBench, [given]: readonly string[]): BenchCommand {
  if (!testPort) throw new InputError('This bench has no analyser.');
  const connected = choose(given, CONNECTIONS, 'connection');
  return () => {
    testPort.connected = connected;
    return `The analyser sees the ${connected}.`;
  };
}

/** Reads one typed line, such as `drift output=2 volts=0.5`. A mistake is refused here, before anything happens. */
export function parseBenchCommand(bench: EmulatedBench, line: string): BenchCommand {
  const [first, ...words] = line.trim().split(/\s+/);
  const verb = choose(first, [...FAULT_NAMES, ...ARRAY_FAULTS, 'mend', 'steer', 'connect', 'status'], 'command');
  switch (verb) {
    case 'status':
      return () => status(bench);
    case 'steer':
      return steerCommand(bench, words);
    case 'connect':
      return connectCommand(bench, words);
    case 'mend':
      return () => {
        bench.array.clear();
        return 'The array is mended.';
      };
    case 'open-diode':
    case 'shorted-diode':
    case 'dead-channel': {
      const names = bench.array.rig.channels.map(({ name }) => name);
      const channel = choose(words[0], names, 'channel');
      return () => {
        bench.array.inject(channel, verb);
        return `${channel}: ${verb}`;
      };
    }
    default:
      return faultCommand(bench, verb, words);
  }
}

/** A command with the time at which it falls due, as in `unplug@5s`. Without one it is due at once. */
export function parseTimedCommand(bench: EmulatedBench, text: string): { command: BenchCommand; afterMs: number } {
  const [line, time = '0'] = text.split('@');
  const afterS = parseQuantity(time, 's', 'The time after "@"');
  if (afterS < 0 || afterS > 86_400)
    throw new InputError(`The time after "@" must be from 0 to a day; got ${quote(time)}.`);
  return { command: parseBenchCommand(bench, line), afterMs: afterS * 1000 };
}
