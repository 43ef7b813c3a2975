import type { Load } from '../../bias-source.js';
import type { EmulatedDevice } from '../../emulation/device.js';
import { identityHolding, overwritings } from '../../emulation/identity.js';
import { OutputBank } from '../../emulation/output-bank.js';
import { textSource } from '../../emulation/text-source.js';
import { numberOutputs } from '../../link/linked-source.js';
import type { StahlOptions } from './options.js';

const UNKNOWN_COMMAND = 'ERROR01';
const NO_SUCH_CHANNEL = 'ERROR02';
const ABOVE_ONE = 'ERROR03';
const SHORT_CIRCUIT_MA = 10;

function reading(value: number, unit: string): string {
  return `${value < 0 ? '-' : '+'}${Math.abs(value).toFixed(3).replace('.', ',')} ${unit}`;
}

/** The first output is bit 3 of the first byte, as QCoDeS reads it, unless the rig says that it is bit 0 of the last. */
function lockBytes(bank: OutputBank, { flagOrder }: StahlOptions): string {
  const bytes = Buffer.alloc(4, 0x10);
  bank.outputs.forEach((output, index) => {
    if (!bank.isOverloaded(output)) return;
    const byte = Math.min(3, index >> 2);
    if (flagOrder === 'lsb-first') bytes[3 - byte] |= 1 << (index % 4);
    else bytes[byte] |= 8 >> (index % 4);
  });
  return bytes.toString('latin1');
}

/** The rig's keys, with what its `identity` adds to them if that is as long as `HV014 400 08 u`. */
export function describedBox(options: StahlOptions): StahlOptions {
  const [, fullScale, outputs, type] = /\d{3} +(\d+)(?: +(\d+)(?: +([bu]))?)?/i.exec(options.identity ?? '') ?? [];
  return {
    ...(fullScale && { fullScaleV: Number(fullScale) }),
    ...(outputs && { outputs: Number(outputs) }),
    ...(type && { polarity: type.toLowerCase() === 'u' ? 'unipolar' : 'bipolar' }),
    ...options,
  };
}

/** The box that `options` describe; by default a bipolar 500 V unit of 16 outputs. It shares no code with the driver. */
export function stahlEmulator(options: StahlOptions, load: Load): EmulatedDevice {
  const { fullScaleV = 500, polarity = 'bipolar', outputs = 16 } = describedBox(options);
  const size = `${String(fullScaleV).padStart(3, '0')} ${String(outputs).padStart(2, '0')} ${polarity[0]}`;
  const usual = `${fullScaleV > 40 ? 'HV' : 'BS'}123 ${size}`;
  const pinned = overwritings(usual, options.identity?.toUpperCase() ?? '').map((line) =>
    line.replace(/(?<=\d )[BU]/, (type) => type.toLowerCase()),
  );
  const wellFormed = pinned.filter((line) => /^[A-Z]{2}\d{3} +\d+ +\d+ +[bu]/.test(line));
  const identity = identityHolding(options.identity, [usual, ...wellFormed]);
  const id = identity.slice(0, 5);
  const bank = new OutputBank(numberOutputs(options.firstOutput, outputs), load);

  const set = (output: number, fraction: number, command: string): string => {
    if (fraction > 1) return ABOVE_ONE;
    bank.set(output, fullScaleV * (polarity === 'bipolar' ? 2 * fraction - 1 : fraction));
    return options.acknowledge === 'echo' ? command : '\x06';
  };
  const measure = (what: string, output: number): string => {
    const current = reading(bank.isOverloaded(output) ? SHORT_CIRCUIT_MA : 0, 'mA');
    if (what === 'I') return current;
    const volts = reading(bank.report(output, bank.terminalV(output)), 'V');
    return what === 'Q' && id.startsWith('BS') ? `${volts} ${current}` : volts;
  };
  const runAddressed = (command: string): string => {
    if (command === 'LOCK') return lockBytes(bank, options);
    if (command === 'TEMP') return 'TEMP 27\xb0C';
    const match = /^CH(\d\d) (\d\.\d{5,7})$/.exec(command) ?? /^[UIQ](\d\d)$/.exec(command);
    if (!match) return UNKNOWN_COMMAND;
    const output = Number(match[1]);
    if (!bank.has(output)) return NO_SUCH_CHANNEL;
    return match[2] ? set(output, Number(match[2]), command) : measure(command[0], output);
  };
  return textSource({
    bank,
    measures: true,
    commandEnd: '\r',
    replyEnd: '\r',
    fail: () => NO_SUCH_CHANNEL,
    restart: () => bank.restart(),
    run(line) {
      if (line !== 'IDN') return line.startsWith(`${id} `) ? runAddressed(line.slice(6)) : UNKNOWN_COMMAND;
      return identity;
    },
  });
}
