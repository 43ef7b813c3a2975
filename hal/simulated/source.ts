import { z } from 'zod';
import type { BiasDriver, BiasSource, Levels, Load, SourceInfo, SourceRange } from '../bias-source.js';
import { DeviceError } from '../device-error.js';
import { volts } from '../source-options.js';

const TOP_CODE = 2 ** 16 - 1;
const MAX_OUTPUTS = 1024;

const simulatedOptions = z
  .strictObject({
    outputs: z.number().int().min(1).max(MAX_OUTPUTS).default(16),
    minV: volts.default(0),
    maxV: volts.default(20),
  })
  .refine(({ minV, maxV }) => minV < maxV, { error: 'must be above minV.', path: ['maxV'] });

/** `firstOutput` is for standing in for a source that does not count from 1. */
export type SimulatedOptions = z.output<typeof simulatedOptions> & { readonly firstOutput?: number };

function rangeOf({ outputs, firstOutput = 1, minV, maxV }: SimulatedOptions): SourceRange {
  return { outputs: Array.from({ length: outputs }, (_, index) => firstOutput + index), minV, maxV };
}

/** A 16-bit source with no port and no wire time. Its outputs count from 1, and hold across connections. */
export class SimulatedSource implements BiasSource {
  readonly #info: SourceInfo;
  readonly #levels: Float64Array;
  #connected = false;

  constructor(
    options: SimulatedOptions,
    private readonly load: Load,
  ) {
    const stepV = (options.maxV - options.minV) / TOP_CODE;
    const identity = `Simulated 16-bit source, ${options.outputs} outputs`;
    this.#info = { ...rangeOf(options), identity, stepV, readBack: 'measured', toleranceV: 2 * stepV };
    this.#levels = new Float64Array(options.outputs + (options.firstOutput ?? 1)).fill(this.quantise(0));
    for (const output of this.#info.outputs) load.drive(output, this.#levels[output]);
  }

  async connect(_onLost: (error: DeviceError) => void, signal?: AbortSignal): Promise<SourceInfo> {
    signal?.throwIfAborted();
    this.#connected = true;
    return this.#info;
  }

  quantise(level: number): number {
    const { minV, maxV } = this.#info;
    const code = Math.max(0, Math.min(TOP_CODE, Math.round(((level - minV) / (maxV - minV)) * TOP_CODE)));
    return code === TOP_CODE ? maxV : minV + ((maxV - minV) * code) / TOP_CODE;
  }

  async write(levels: Levels, signal?: AbortSignal): Promise<void> {
    this.#requireConnection(signal);
    const { minV, maxV } = this.#info;
    for (const [output, level] of levels) {
      this.#requireOutput(output);
      if (level >= minV && level <= maxV) continue;
      throw new DeviceError('rejected', `Output ${output} gives ${minV} to ${maxV} V, not ${level} V.`);
    }
    for (const [output, level] of levels) {
      this.#levels[output] = this.quantise(level);
      this.load.drive(output, this.#levels[output]);
    }
  }

  async read(outputs: readonly number[], signal?: AbortSignal): Promise<Levels> {
    this.#requireConnection(signal);
    const levels = new Map<number, number>();
    for (const output of outputs) {
      this.#requireOutput(output);
      levels.set(output, this.load.isOverloaded(output) ? 0 : this.#levels[output]);
    }
    return levels;
  }

  async check(signal?: AbortSignal): Promise<void> {
    this.#requireConnection(signal);
    const shorted = this.#info.outputs.find((output) => this.load.isOverloaded(output));
    if (shorted !== undefined)
      throw new DeviceError('overload', `Output ${shorted} is feeding a short circuit.`, [shorted]);
  }

  async close(): Promise<void> {
    this.#connected = false;
  }

  #requireConnection(signal?: AbortSignal): void {
    signal?.throwIfAborted();
    if (!this.#connected) throw new DeviceError('disconnected', 'The simulated source is not connected.');
  }

  #requireOutput(output: number): void {
    if (output >= this.#info.outputs[0] && this.#levels[output] !== undefined) return;
    throw new DeviceError('rejected', `The simulated source has no output ${output}.`);
  }
}

const NO_LOAD: Load = { drive: () => {}, isOverloaded: () => false };

/** `create` gives a source that is wired to nothing; a station makes its own, with the simulated array as the load. */
export const simulatedDriver: BiasDriver<SimulatedOptions> = {
  options: simulatedOptions,
  knownRange: rangeOf,
  create: (_settings, options) => new SimulatedSource(options, NO_LOAD),
};
