import type { Load } from '../../bias-source.js';
import type { EmulatedDevice } from '../../emulation/device.js';
import { OutputBank } from '../../emulation/output-bank.js';
import { textSource } from '../../emulation/text-source.js';
import { numberOutputs } from '../../link/linked-source.js';
import { parseDecimal } from '../../link/text.js';
import { MODEL_NAMES, MODELS, type ModelName, type OpendacsModel } from './models.js';
import type { OpendacsOptions } from './options.js';

const BOOT_MS = 500;

type Commands = ReadonlyMap<string, (...values: number[]) => string | undefined>;

/** The level of the code that the firmware truncates `volts` to. */
function convert({ bits }: OpendacsModel, volts: number): number {
  const codes = 2 ** (bits - 1) - (volts < 0 ? 0 : 1);
  return (Math.floor((volts * codes) / 10) * 10) / codes;
}

function initialize(bank: OutputBank): string {
  bank.restart();
  return 'INITIALIZATION COMPLETE';
}

/** The sketches check the range and nothing else: a channel that does not exist is acknowledged too. */
function dueCommands(name: ModelName, bank: OutputBank, identity = ''): Commands {
  const model: OpendacsModel = MODELS[name];
  const isQuad = name === 'quad-ad5780';
  const boxName =
    /\((\w+)/.exec(identity)?.[1] ?? (model.identity.includes(identity.toUpperCase()) ? 'DOGWOOD' : identity);
  const set = (output = 0, volts = 0): string => {
    if (Math.abs(volts) > 10) return 'VOLTAGE_OVERRANGE';
    if (bank.has(output)) bank.set(output, convert(model, volts));
    return `DAC ${output} UPDATED TO ${convert(model, volts).toFixed(model.setDecimals)}V`;
  };
  const get = (output = 0): string =>
    model.getDecimals
      ? bank.report(output, bank.setPointV(output)).toFixed(model.getDecimals)
      : 'GET DAC NOT IMPLEMENTED';
  const ramp = (output = 0, _fromV = 0, toV = 0): string => set(output, toV) && 'RAMP_FINISHED';
  return new Map(
    Object.entries({
      '*IDN?': () => model.identity + (isQuad ? `(${boxName})` : ''),
      [isQuad ? 'RDY?' : '*RDY?']: () => 'READY',
      SET: set,
      GET_DAC: get,
      RAMP1: ramp,
      RESET: () => undefined,
      ...(model.bits > 16 && { INITIALIZE: () => initialize(bank) }),
      ...(model.hasAdc && { GET_ADC: (input = 0) => bank.report(input, bank.terminalV(input)).toFixed(4) }),
    }),
  );
}

function gigaCommands(bank: OutputBank, limitsV: Map<string, number>): Commands {
  const onChannel =
    (valueCount: number, run: (output: number, volts: number) => string) =>
    (...values: number[]): string => {
      if (values.length !== valueCount) return 'FAILURE: Argument error';
      return bank.has(values[0]) ? run(values[0], values[1]) : `FAILURE: Invalid channel index ${values[0]}`;
    };
  const limit = (which: string) => (output: number, volts: number) => {
    limitsV.set(which + output, volts);
    return `CH${output} ${which} LIMIT SET TO ${volts.toFixed(6)} V`;
  };
  const set = (output: number, volts: number): string => {
    const lowV = Math.max(-10, limitsV.get(`LOWER${output}`) ?? -10);
    const highV = Math.min(10, limitsV.get(`UPPER${output}`) ?? 10);
    if (volts < lowV || volts > highV) return `FAILURE: Voltage out of bounds for DAC ${output}`;
    bank.set(output, convert(MODELS.giga, volts));
    return `DAC ${output} UPDATED TO ${bank.setPointV(output).toFixed(6)} V`;
  };
  return new Map(
    Object.entries({
      '*IDN?': () => MODELS.giga.identity,
      '*RDY?': () => 'READY',
      INITIALIZE: () => initialize(bank),
      INQUIRY_OSG: () => [0, 1].flatMap((value) => bank.outputs.map(() => `${value.toFixed(8)} `)).join('\r\n'),
      SET: onChannel(2, set),
      GET_DAC: onChannel(1, (output) => bank.report(output, bank.setPointV(output)).toFixed(6)),
      GET_ADC: onChannel(1, (input) => bank.report(input, bank.terminalV(input)).toFixed(6)),
      SET_UPPER_LIMIT: onChannel(2, limit('UPPER')),
      SET_LOWER_LIMIT: onChannel(2, limit('LOWER')),
    }),
  );
}

/** The model that gives the pinned identity. Only the quad box has a name of its own. */
function modelFor(pinned = ''): ModelName {
  const [model] = pinned.toUpperCase().split('(');
  const named = (['giga', ...MODEL_NAMES] as const).find((name) => MODELS[name].identity.includes(model));
  return pinned.includes('(') ? 'quad-ad5780' : (named ?? 'quad-ad5780');
}

/** The box that `options` name; by default a Giga of 16 outputs. Each ADC input is wired to the output of its number. */
export function opendacsEmulator(options: OpendacsOptions, load: Load): EmulatedDevice {
  const { model: name = modelFor(options.identity) } = options;
  const isGiga = name === 'giga';
  const bank = new OutputBank(numberOutputs(0, MODELS[name].outputs), load);
  const limitsV = new Map<string, number>();
  const commands = isGiga ? gigaCommands(bank, limitsV) : dueCommands(name, bank, options.identity);
  const restart = (): void => {
    limitsV.clear();
    bank.restart(!MODELS[name].clamped || MODELS[name].zeroesOnBoot);
  };
  restart();
  return textSource({
    bank,
    measures: options.readBack === 'adc',
    commandEnd: isGiga ? '\n' : '\r',
    replyEnd: '\r\n',
    bootMs: BOOT_MS,
    restart,
    fail: () => (isGiga ? 'FAILURE: Hardware error' : 'NOP'),
    // A converter whose supply has been cycled holds code 0, and is clamped. The AD5764 has no clamp.
    ...(MODELS[name].clamped && { switchOff: (output) => bank.restart(false, bank.chosen(output)) }),
    run(line) {
      const [word, ...texts] = line.replace(/\s/g, '').split(',');
      const run = commands.get(word);
      if (!run) return isGiga ? 'FAILURE: Function not found' : 'NOP';
      if (isGiga && texts.some((text) => parseDecimal(text) === undefined)) return 'Invalid arguments!';
      // Like the Arduino's toFloat: the leading number, or 0.
      return run(...texts.map((text) => Number.parseFloat(text) || 0));
    },
  });
}
