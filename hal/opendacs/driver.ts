import type { BiasDriver, Levels, SourceInfo } from '../bias-source.js';
import { DeviceError } from '../device-error.js';
import { type Dialogue, linkedSource, numberOutputs } from '../link/linked-source.js';
import { askLine, parseDecimal, rejected } from '../link/text.js';
import { garbled, type Wire } from '../link/wire.js';
import { END, FULL_SCALE_V, IDENTITY, parseUpdate, quantise, REFUSAL, setCommand, stepV } from './codec.js';
import { MODEL_NAMES, MODELS, type Model } from './models.js';
import { type OpendacsOptions, opendacsOptions } from './options.js';

export const OPENDACS_BAUD = 115_200;
/** Opening an Arduino's port at this rate erases it, or drops it into its boot loader. */
const ERASING_BAUD = 1200;
/** A Due that has been calibrated reports the corrected code, not the level asked for. */
const DEFAULT_TOLERANCE_V = { dac: 0.002, adc: 0.01 } as const;

async function ask<Value>(wire: Wire, command: string, parse: (reply: string) => Value | undefined): Promise<Value> {
  const reply = await askLine(wire, command + END);
  if (REFUSAL.test(reply)) throw rejected(command, reply);
  const value = parse(reply);
  if (value === undefined) throw garbled(command, reply);
  return value;
}

class OpendacsDialogue implements Dialogue {
  readonly #acknowledged = new Map<number, number>();
  /** The output that last showed the box to be initialised. */
  #witness = 0;

  constructor(
    readonly info: SourceInfo,
    private readonly model: Model,
    private readonly options: OpendacsOptions,
  ) {}

  quantise(volts: number): number {
    return quantise(this.model.bits, volts);
  }

  async write(wire: Wire, levels: Levels): Promise<void> {
    if (this.options.initialize ?? this.model.clamped) await this.#unclamp(wire);
    for (const [output, volts] of levels) {
      const command = setCommand(this.model.bits, output, volts);
      const takenV = await ask(wire, command, (reply) => parseUpdate(reply, output));
      this.#acknowledged.set(output, takenV);
      if (Math.abs(takenV - volts) <= this.info.toleranceV + this.info.stepV) continue;
      throw new DeviceError('rejected', `Output ${output} was set to ${volts} V, but took ${takenV} V.`);
    }
  }

  async read(wire: Wire, outputs: readonly number[]): Promise<Levels> {
    if (this.info.readBack === 'acknowledged') {
      return new Map([...this.#acknowledged].filter(([output]) => outputs.includes(output)));
    }
    const query = this.info.readBack === 'measured' ? 'GET_ADC' : 'GET_DAC';
    const levels = new Map<number, number>();
    for (const output of outputs) levels.set(output, await ask(wire, `${query},${output}`, parseDecimal));
    return levels;
  }

  /** `*RDY?` is spelt differently by some sketches; the identity is not. */
  async check(wire: Wire): Promise<void> {
    await ask(wire, '*IDN?', (reply) => reply === this.info.identity || undefined);
  }

  /**
   * A box that is still clamped reads back what it is sent, and puts out nothing. `INITIALIZE` frees it, but sets every
   * output to 0 V, so it is sent only when they all read 0 V already, as they do after any power-up.
   */
  async #unclamp(wire: Wire): Promise<void> {
    for (const output of new Set([this.#witness, ...this.info.outputs])) {
      this.#witness = output;
      if (Math.abs(await ask(wire, `GET_DAC,${output}`, parseDecimal)) > this.info.toleranceV) return;
    }
    await ask(wire, 'INITIALIZE', (reply) => reply === 'INITIALIZATION COMPLETE' || undefined);
  }
}

/** The Giga firmware is built for 4 or 16 outputs, and refuses a channel that it lacks. */
async function countGigaOutputs(wire: Wire): Promise<number> {
  const request = `GET_DAC,15${END}`;
  const reply = await askLine(wire, request);
  if (reply.startsWith('FAILURE')) return 4;
  if (parseDecimal(reply) === undefined) throw garbled(request, reply);
  return 16;
}

function modelOf(identity: string, options: OpendacsOptions): Model {
  const names = options.model ? [options.model] : MODEL_NAMES;
  const name = names.find((candidate) => identity.startsWith(MODELS[candidate].identity));
  if (!name) throw new DeviceError('wrong-device', `${identity} is not model ${names.join(' or ')}.`);
  if (options.readBack === 'adc' && !MODELS[name].hasAdc) {
    throw new DeviceError('wrong-device', `${identity} has no ADC, but the rig asks for readBack: adc.`);
  }
  return MODELS[name];
}

async function identify(wire: Wire, options: OpendacsOptions): Promise<Dialogue> {
  const greeting = { request: `*IDN?${END}`, reply: IDENTITY, device: 'an OpenDACs box', bootMs: options.bootMs };
  const identity = (await wire.greet(greeting))[0].trim();
  const model = modelOf(identity, options);
  const fromDac = model.getDecimals === undefined ? 'acknowledged' : 'setpoint';
  const info: SourceInfo = {
    identity,
    outputs: numberOutputs(0, model === MODELS.giga ? await countGigaOutputs(wire) : model.outputs),
    minV: -FULL_SCALE_V,
    maxV: FULL_SCALE_V,
    stepV: stepV(model.bits),
    readBack: options.readBack === 'adc' ? 'measured' : fromDac,
    toleranceV: options.toleranceV ?? DEFAULT_TOLERANCE_V[options.readBack],
  };
  return new OpendacsDialogue(info, model, options);
}

export const opendacsDriver: BiasDriver<OpendacsOptions> = {
  options: opendacsOptions,
  knownRange: ({ model = 'giga' }) => ({
    outputs: numberOutputs(0, MODELS[model].outputs),
    minV: -FULL_SCALE_V,
    maxV: FULL_SCALE_V,
  }),
  create(settings, options) {
    const source = linkedSource(settings, {
      baud: OPENDACS_BAUD,
      identity: options.identity,
      identify: (wire) => identify(wire, options),
    });
    if (settings.baud !== ERASING_BAUD) return source;
    const refusal = `${settings.port} was not opened: ${ERASING_BAUD} baud erases an Arduino. Use ${OPENDACS_BAUD}.`;
    return { ...source, connect: () => Promise.reject(new DeviceError('rejected', refusal)) };
  },
};
