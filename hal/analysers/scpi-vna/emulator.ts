import { type EmulatedDevice, LineBuffer } from '../../emulation/device.js';
import {
  choiceArgument,
  numberArgument,
  type ScpiCommands,
  ScpiError,
  ScpiParser,
  switchArgument,
} from '../../emulation/scpi-parser.js';
import type { Probe, VnaDialect } from '../../vna.js';
import { EmulatedChannel, REACH } from './emulated-channel.js';

const PARAMETERS = ['S11', 'S22', 'S21', 'S12', 'S33', 'S44', 'S43', 'S34'];
const ENA_TRIGGER = 'TRIGger[:SEQuence]:SOURce';

const accepted = (): void => {};
/** A switch is kept, and read back, as 0 or 1. */
const asBit = (text: string): number => Number(switchArgument(text));
const oneOf =
  (...choices: string[]) =>
  (text: string): string =>
    choiceArgument(text.replace(/["']/g, ''), choices);

function formatNumbers(values: Iterable<number>): string {
  return Array.from(values, (value) => `${value < 0 ? '' : '+'}${value.toExponential(11).toUpperCase()}`).join(',');
}

const pairsOf = ({ trace }: EmulatedChannel): string => formatNumbers(trace.re.flatMap((re, i) => [re, trace.im[i]]));

/** What the four bench families have in common. */
function sense(channel: EmulatedChannel): ScpiCommands {
  return {
    ABORt: accepted,
    ...channel.band('SENSe#:FREQuency:STARt', 'SENSe#:FREQuency:STOP', 'SENSe#:SWEep:POINts'),
    ...channel.setting('SENSe#:SWEep:TYPE', 'sweepType', oneOf('LIN', 'LOG')),
    ...channel.setting('FORMat[:DATA]', 'format', oneOf('ASC')),
    ...channel.setting('SENSe#:AVERage[:STATe]', 'averaging', asBit),
    ...channel.setting('SENSe#:CORRection:STATe', 'corrected', asBit),
    ...channel.setting('INITiate#:CONTinuous[:ALL]', 'continuous', asBit),
  };
}

/** Traces that have names. The first is the user's, and shows S11. */
function namedTraces(channel: EmulatedChannel, define: string, first: string): ScpiCommands {
  const { words } = channel;
  const nameIn = (text: string): string => text.split(',')[0].replace(/["']/g, '');
  const known = (text: string): string => {
    if (nameIn(text) === first || words.has(`trace ${nameIn(text)}`)) return nameIn(text);
    throw new ScpiError(-224, 'Illegal parameter value');
  };
  return {
    [define]: (text) => words.set(`trace ${nameIn(text)}`, oneOf(...PARAMETERS)(text.split(',')[1] ?? '')),
    'CALCulate#:PARameter:DELete': (text) => words.delete(`trace ${known(text)}`),
    'CALCulate#:PARameter:SELect': (text) => {
      words.set('selected', known(text));
      channel.state.parameter = words.get(`trace ${known(text)}`) ?? 'S11';
    },
    'CALCulate#:PARameter:SELect?': () => `"${words.get('selected') ?? first}"`,
    'CALCulate#:PARameter:CATalog?': () =>
      `"${[first, ...[...words.keys()].flatMap((key) => /^trace (.*)/.exec(key)?.[1] ?? [])]}"`,
    'CALCulate#:DATA?': (text) => oneOf('SDAT')(text) && pairsOf(channel),
  };
}

const ena = (channel: EmulatedChannel): ScpiCommands => ({
  '*IDN?': () => 'tcda-controller,ENA emulator,0,1',
  ...sense(channel),
  'SERVice:SWEep:FREQuency:MINimum?': () => formatNumbers([REACH.minHz]),
  'SERVice:SWEep:FREQuency:MAXimum?': () => formatNumbers([channel.maxHz]),
  'SERVice:SWEep:POINts?': () => `+${REACH.maxPoints}`,
  ...channel.setting('CALCulate#:PARameter[1]:DEFine', 'parameter', oneOf(...PARAMETERS)),
  'CALCulate#:PARameter[1]:SELect': accepted,
  'SENSe#:CORRection:TYPE[1]?': () => 'SOLT2,1,2',
  ...channel.word(ENA_TRIGGER, 'INT', oneOf('INT', 'BUS', 'MAN')),
  'TRIGger[:SEQuence]:SINGle': () => {
    if (channel.words.get(ENA_TRIGGER) !== 'BUS' || !channel.state.continuous)
      throw new ScpiError(-211, 'Trigger ignored');
    channel.sweep();
  },
  'SENSe#:FREQuency:DATA?': () => formatNumbers(channel.grid()),
  'CALCulate#[:SELected]:DATA:SDATa?': () => pairsOf(channel),
});

const pna = (channel: EmulatedChannel): ScpiCommands => ({
  '*IDN?': () => 'tcda-controller,N5222B emulator,0,1',
  ...sense(channel),
  ...namedTraces(channel, 'CALCulate#:PARameter:EXTended', 'CH1_S11_1'),
  ...channel.word('TRIGger:SOURce', 'IMM', oneOf('IMM', 'MAN', 'EXT')),
  'SENSe#:SWEep:MODE': (text) => {
    const mode = oneOf('CONT', 'HOLD', 'SING')(text);
    channel.state.continuous = Number(mode === 'CONT');
    if (mode === 'SING') channel.sweep();
  },
  'SENSe#:SWEep:MODE?': () => (channel.state.continuous ? 'CONT' : 'HOLD'),
  'CALCulate#:CORRection:INDicator?': () => (channel.state.corrected ? 'INT' : 'NONE'),
});

const fieldfox = (channel: EmulatedChannel): ScpiCommands => ({
  '*IDN?': () => 'tcda-controller,N9918A emulator,0,1',
  ...sense(channel),
  ...channel.word('INSTrument', '"NA"', (text) => `"${oneOf('NA', 'SA', 'CAT')(text)}"`),
  'SENSe:AVERage:COUNt': (text) => (channel.state.averaging = Number(numberArgument(text, 1, 100) > 1)),
  'SENSe:AVERage:COUNt?': () => (channel.state.averaging ? 16 : 1),
  ...channel.setting('CALCulate:PARameter[1]:DEFine', 'parameter', oneOf(...PARAMETERS)),
  'CALCulate:PARameter[1]:SELect': accepted,
  'SENSe:CORRection:USER?': () => channel.state.corrected,
  'INITiate:IMMediate': () => channel.sweep(),
  'SENSe:FREQuency:DATA?': () => formatNumbers(channel.grid()),
  'CALCulate:DATA:SDATa?': () => pairsOf(channel),
});

const znb = (channel: EmulatedChannel): ScpiCommands => ({
  '*IDN?': () => 'tcda-controller,ZNB8 emulator,0,1',
  ...sense(channel),
  ...namedTraces(channel, 'CALCulate#:PARameter:SDEFine', 'Trc1'),
  'SYSTem:FREQuency?': (text) => (oneOf('MIN', 'MAX')(text) === 'MIN' ? REACH.minHz : channel.maxHz),
  ...channel.word('SENSe#:SWEep:COUNt', '1', (text) => String(numberArgument(text, 1, 1e5))),
  ...channel.word('TRIGger#:SEQuence:SOURce', 'IMM', oneOf('IMM', 'MAN', 'EXT')),
  'SENSe#:CORRection:SSTate?': () => (channel.state.corrected ? "'CAI'" : "'CAL OFF'"),
  'INITiate#:IMMediate': () => channel.sweep(),
  'CALCulate#:DATA:STIMulus?': () => formatNumbers(channel.grid()),
});

function librevna(channel: EmulatedChannel, takeError: () => string): ScpiCommands {
  /** One sweep gives every trace. */
  let traces = new Map<string, string>();
  const sweepAll = (): void => {
    const swept = ['S12', 'S22', 'S21', 'S11'].map((parameter): [string, string] => {
      channel.state.parameter = parameter;
      channel.sweep();
      const { frequencyHz, re, im } = channel.trace;
      return [parameter, frequencyHz.map((hz, at) => `[${hz},${re[at]},${im[at]}]`).join(',')];
    });
    traces = new Map(swept);
  };
  return {
    '*IDN?': () => 'tcda-controller,LibreVNA emulator,0,1',
    '*ESR?': () => (takeError().startsWith('0') ? 0 : 32),
    'DEVice:CONNect?': () => '206039903350',
    ...channel.word('DEVice:MODE', 'VNA', oneOf('VNA', 'SA', 'SG')),
    'DEVice:INFo:LIMits:MINFrequency?': () => REACH.minHz,
    'DEVice:INFo:LIMits:MAXFrequency?': () => channel.maxHz,
    'DEVice:INFo:LIMits:MAXPoints?': () => REACH.maxPoints,
    ...channel.word('VNA:SWEEP', 'FREQUENCY', oneOf('FREQUENCY', 'POWER')),
    ...channel.setting('VNA:SWEEPTYPE', 'sweepType', oneOf('LIN', 'LOG')),
    ...channel.band('VNA:FREQuency:START', 'VNA:FREQuency:STOP', 'VNA:ACQuisition:POINTS'),
    'VNA:ACQuisition:AVG': (text) => (channel.state.averaging = Number(numberArgument(text, 1, 100) > 1)),
    'VNA:ACQuisition:AVG?': () => (channel.state.averaging ? 16 : 1),
    'VNA:ACQuisition:SINGLE': (text) => {
      channel.state.continuous = Number(oneOf('TRUE', 'FALSE')(text) === 'FALSE');
      sweepAll();
    },
    'VNA:ACQuisition:SINGLE?': () => (channel.state.continuous ? 'FALSE' : 'TRUE'),
    'VNA:ACQuisition:FINished?': () => 'TRUE',
    'VNA:CALibration:ACTIVE?': () => 'SOLT_12',
    'VNA:TRACe:LIST?': () => 'S11,S12,S21,S22',
    'VNA:TRACe:DATA?': (text) => traces.get(text) ?? 'EMPTY',
  };
}

const FIRMWARE: Record<VnaDialect, (channel: EmulatedChannel, takeError: () => string) => ScpiCommands> = {
  ena,
  pna,
  fieldfox,
  znb,
  librevna,
};

/** A calibrated bench analyser that speaks one dialect. */
export function scpiVnaEmulator(probe: Probe, dialect: VnaDialect = 'ena', maxHz?: number): EmulatedDevice {
  const lines = new LineBuffer('\n');
  const channel = new EmulatedChannel(probe, maxHz);
  const reset = (): void => {
    channel.reset();
    lines.clear();
    parser.clearErrors();
  };
  const parser: ScpiParser = new ScpiParser({ '*RST': reset, ...FIRMWARE[dialect](channel, () => parser.takeError()) });
  return {
    reset,
    receive(bytes, reply) {
      for (const line of lines.add(bytes)) {
        const answer = parser.run(line);
        if (answer !== undefined) reply(`${answer}\n`);
      }
      if (channel.state.continuous && (channel.words.get(ENA_TRIGGER) ?? 'INT') === 'INT') channel.sweep();
    },
  };
}
