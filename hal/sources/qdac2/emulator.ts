import type { Load } from '../../bias-source.js';
import type { EmulatedDevice } from '../../emulation/device.js';
import { identityHolding } from '../../emulation/identity.js';
import { OutputBank } from '../../emulation/output-bank.js';
import {
  choiceArgument,
  numberArgument,
  type ScpiCommand,
  ScpiError,
  ScpiParser,
} from '../../emulation/scpi-parser.js';
import { textSource } from '../../emulation/text-source.js';
import { numberOutputs } from '../../link/linked-source.js';
import type { Qdac2Options } from './options.js';

const SHORT_CIRCUIT_A = 0.01;

/** Settings that are kept and given back, but change nothing at the terminals; with their values after a reset. */
const KEPT_SETTINGS: Readonly<Record<string, string>> = {
  'SOURce#:VOLTage:SLEW': '2e7',
  'SOURce#:FILTer': 'HIGH',
  'SOURce#:DC:DELay': '0',
  'SOURce#:LIST:TMODe': 'AUTO',
  'SOURce#:LIST:DWELl': '0.001',
  'SOURce#:LIST:DIRection': 'UP',
  'SOURce#:LIST:COUNt': '1',
  'SENSe#:RANGe': 'HIGH',
  'SENSe#:NPLCycles': '1',
};

interface QdacChannel {
  range: string;
  mode: string;
  triggerSource: string;
  armed: 'no' | 'once' | 'always';
  /** Where a trigger takes the output. A list is not stepped through: the output goes to its last value. */
  stagedV?: number;
  readonly kept: Map<string, string>;
}

type ChannelCommand = (channel: QdacChannel, output: number, argument: string) => unknown;

/** The outputs a command addresses, by the number in its header or a closing `(@1,3:5)`, and the argument before that. */
function address(argument: string, suffix = 1): { outputs: number[]; rest: string } {
  const list = /,? ?\(@([\d,: ]+)\)$/.exec(argument);
  const outputs = (list ? list[1].split(',') : [String(suffix)]).flatMap((part) => {
    const [first, last = first] = part.split(':').map(Number);
    if (!(first >= 1 && first <= last && last <= 24)) throw new ScpiError(-114, 'Header suffix out of range');
    return numberOutputs(first, last - first + 1);
  });
  return { outputs, rest: argument.slice(0, list?.index) };
}

function levelArgument({ range }: QdacChannel, text: string): number {
  return range === 'LOW' ? numberArgument(text, -2, 2) : numberArgument(text, -10, 10);
}

function levelCommands(bank: OutputBank): Record<string, ChannelCommand> {
  return {
    'SOURce#[:DC]:VOLTage': (channel, output, text) => {
      const volts = levelArgument(channel, text);
      if (channel.mode === 'FIX') bank.set(output, volts);
    },
    'SOURce#[:DC]:VOLTage[:LAST]?': (_, output) => Number(bank.report(output, bank.setPointV(output)).toFixed(6)),
    'SOURce#[:DC]:VOLTage:MODE': (channel, _, text) => (channel.mode = choiceArgument(text, ['FIX', 'LIST', 'SWE'])),
    'SOURce#[:DC]:VOLTage:MODE?': (channel) => channel.mode,
    'SOURce#:RANGe': (channel, _, text) => (channel.range = choiceArgument(text, ['LOW', 'HIGH'])),
    'SOURce#:RANGe?': (channel) => channel.range,
    'SOURce#:RANGe:LOW:MINimum?': () => -2,
    'SOURce#:RANGe:LOW:MAXimum?': () => 2,
    'SOURce#:RANGe:HIGH:MINimum?': () => -10,
    'SOURce#:RANGe:HIGH:MAXimum?': () => 10,
    'READ#?': (_, output) => (bank.isOverloaded(output) ? SHORT_CIRCUIT_A : 0),
  };
}

const TRIGGER_COMMANDS: Readonly<Record<string, ChannelCommand>> = {
  'SOURce#:VOLTage:TRIGger': (channel, _, text) => (channel.stagedV = levelArgument(channel, text)),
  'SOURce#:LIST:VOLTage': (channel, _, text) => {
    const volts = text.split(',').map((value) => levelArgument(channel, value));
    channel.stagedV = volts.at(-1);
  },
  'SOURce#:DC:TRIGger:SOURce': (channel, _, text) => (channel.triggerSource = text.toLowerCase()),
  'SOURce#:DC:INITiate': (channel) => (channel.armed = 'once'),
  'SOURce#:DC:INITiate:CONTinuous': (channel, _, text) => (channel.armed = /^(on|1)$/i.test(text) ? 'always' : 'no'),
  'SOURce#:DC:ABORt': (channel) => (channel.armed = 'no'),
};

function keptCommands(): Record<string, ChannelCommand> {
  const commands: Record<string, ChannelCommand> = {};
  for (const [header, initial] of Object.entries(KEPT_SETTINGS)) {
    commands[header] = ({ kept }, _, text) => kept.set(header, text.toUpperCase());
    commands[`${header}?`] = ({ kept }) => kept.get(header) ?? initial;
  }
  return commands;
}

function identityFor(pinned = ''): string {
  const line = (serial: string): string => `QDevil, QDAC-II, ${serial}, 10-1.4`;
  const rest = pinned.replace(/^.*QDAC-II, /i, '');
  const whole = /^QDevil, ?QDAC-II,/i.test(pinned) ? [pinned] : [];
  return identityHolding(pinned, [line(/\b\d+\b/.exec(pinned)?.[0] ?? '3'), ...whole, line(rest), line(pinned)]);
}

/** The DC side of a QDAC-II. It has no waveform generators. */
export function qdac2Emulator(options: Qdac2Options, load: Load): EmulatedDevice {
  const bank = new OutputBank(numberOutputs(1, 24), load);
  const range = options.range.toUpperCase();
  const freshChannels = (): QdacChannel[] =>
    bank.outputs.map(() => ({ range, mode: 'FIX', triggerSource: 'hold', armed: 'no', kept: new Map() }));
  let channels = freshChannels();

  const restart = (): void => {
    channels = freshChannels();
    bank.restart();
    parser.clearErrors();
  };
  const trigger = (source: string): void =>
    channels.forEach((channel, index) => {
      if (channel.armed === 'no' || channel.triggerSource !== source) return;
      if (channel.stagedV !== undefined) bank.set(index + 1, channel.stagedV);
      if (channel.armed === 'once') channel.armed = 'no';
    });
  const commands: Record<string, ScpiCommand> = {
    '*IDN?': () => identityFor(options.identity),
    '*RST': restart,
    '*TRG': () => trigger('bus'),
    TINT: (text) => trigger(`int${numberArgument(text, 1, 14)}`),
    ABORt: () => channels.map((channel) => Object.assign(channel, { armed: 'no' })),
  };
  for (const [header, run] of Object.entries({ ...levelCommands(bank), ...TRIGGER_COMMANDS, ...keptCommands() })) {
    commands[header] = (argument, suffix) => {
      const { outputs, rest } = address(argument, suffix);
      return outputs.map((output) => run(channels[output - 1], output, rest)).join(',');
    };
  }
  const parser = new ScpiParser(commands);
  const run = (line: string): string | undefined => parser.run(line);
  return textSource({
    bank,
    measures: false,
    commandEnd: '\n',
    replyEnd: '\n',
    restart,
    run,
    fail: () => parser.fail(),
  });
}
