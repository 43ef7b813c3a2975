import type { BiasDriver, Levels, SourceInfo } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { type Dialogue, linkedSource, numberOutputs } from '../../link/linked-source.js';
import { askLine, parseDecimal, parseNumbers, reportsScpiError, sendChecked, tryAsking } from '../../link/text.js';
import { garbled, type Wire } from '../../link/wire.js';
import { channelList, ERROR_QUERY, IDENTITY, NOMINAL_V, OUTPUT_COUNT, quantise, STEP_V, setCommand } from './codec.js';
import { type Qdac2Options, qdac2Options } from './options.js';

export const QDAC2_BAUD = 921_600;
const OUTPUTS = numberOutputs(1, OUTPUT_COUNT);

async function askNumbers(wire: Wire, request: string, count: number): Promise<number[]> {
  return parseNumbers(request, await askLine(wire, request), count);
}

const QDAC = { name: 'The QDAC-II', errorQuery: ERROR_QUERY };

class Qdac2Dialogue implements Dialogue {
  readonly quantise = quantise;
  /** Outputs whose range has been checked on this connection. */
  readonly #used = new Set<number>();
  /** Outputs that have been put in fixed mode on this connection. */
  readonly #fixed = new Set<number>();

  constructor(
    readonly info: SourceInfo,
    private readonly options: Qdac2Options,
  ) {}

  async write(wire: Wire, levels: Levels): Promise<void> {
    // 0 V is the same in either range.
    if ([...levels.values()].some((volts) => volts !== 0)) await this.#checkRanges(wire, levels.keys());
    const commands = [...levels].map(([output, volts]) =>
      (this.#preamble(output) + setCommand(output, volts)).trimEnd(),
    );
    await sendChecked(wire, QDAC, commands);
    for (const output of levels.keys()) this.#fixed.add(output);
  }

  async read(wire: Wire, outputs: readonly number[]): Promise<Levels> {
    await this.#checkRanges(wire, outputs);
    const query = this.options.readQuery === 'last' ? 'sour:volt:last?' : 'sour:volt?';
    const volts = await askNumbers(wire, `${query} ${channelList(outputs)}\n`, outputs.length);
    return new Map(outputs.map((output, index) => [output, volts[index]]));
  }

  async check(wire: Wire): Promise<void> {
    await sendChecked(wire, QDAC);
    const { maxCurrentA } = this.options;
    const outputs = [...this.#used];
    if (maxCurrentA === undefined || outputs.length === 0) return;
    const currentsA = await askNumbers(wire, `read? ${channelList(outputs)}\n`, outputs.length);
    const index = currentsA.findIndex((currentA) => Math.abs(currentA) > maxCurrentA);
    if (index < 0) return;
    const draw = `${currentsA[index]} A, over the limit of ${maxCurrentA} A`;
    throw new DeviceError('overload', `Output ${outputs[index]} draws ${draw}.`, [outputs[index]]);
  }

  #preamble(output: number): string {
    if (this.#fixed.has(output)) return '';
    const { deviceSlewVPerS } = this.options;
    return `sour${output}:volt:mode fix\n${deviceSlewVPerS ? `sour${output}:volt:slew ${deviceSlewVPerS}\n` : ''}`;
  }

  async #checkRanges(wire: Wire, outputs: Iterable<number>): Promise<void> {
    for (const output of outputs) {
      if (this.#used.has(output)) continue;
      const request = `sour${output}:rang?\n`;
      const range = (await askLine(wire, request)).toLowerCase();
      if (range !== 'high' && range !== 'low') throw garbled(request, range);
      if (range !== this.options.range) {
        const advice = 'Change the range on the device, at 0 V, or in the rig';
        throw new DeviceError('rejected', `Output ${output} is in its ${range} range. ${advice}.`, [output]);
      }
      this.#used.add(output);
    }
  }
}

async function identify(wire: Wire, options: Qdac2Options): Promise<Dialogue> {
  const [line] = await wire.greet({ request: '*IDN?\n', reply: IDENTITY, device: 'a QDAC-II' });
  // The limits are those of output 1. If it cannot give them, the nominal ones serve the others.
  const minV = (await tryAsking(wire, `sour1:rang:${options.range}:min?\n`, parseDecimal)) ?? Number.NEGATIVE_INFINITY;
  const maxV = (await tryAsking(wire, `sour1:rang:${options.range}:max?\n`, parseDecimal)) ?? Number.POSITIVE_INFINITY;
  // Errors from before this connection are not its own.
  reportsScpiError(ERROR_QUERY, await askLine(wire, ERROR_QUERY));
  if (!(minV < maxV)) throw garbled(`sour1:rang:${options.range}:max?`, String(maxV));
  const info: SourceInfo = {
    identity: line.trim(),
    outputs: OUTPUTS,
    minV: Math.max(minV, -NOMINAL_V[options.range]),
    maxV: Math.min(maxV, NOMINAL_V[options.range]),
    stepV: STEP_V,
    readBack: 'setpoint',
    toleranceV: options.toleranceV ?? 0.001,
  };
  return new Qdac2Dialogue(info, options);
}

export const qdac2Driver: BiasDriver<Qdac2Options> = {
  options: qdac2Options,
  knownRange: ({ range }) => ({ outputs: OUTPUTS, minV: -NOMINAL_V[range], maxV: NOMINAL_V[range] }),
  create: (settings, options) =>
    linkedSource(settings, {
      baud: QDAC2_BAUD,
      identity: options.identity,
      identify: (wire) => identify(wire, options),
    }),
};
