import type { BiasDriver, Levels, SourceInfo } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { type Dialogue, linkedSource, nameOutputs, numberOutputs } from '../../link/linked-source.js';
import { askLine, parseDecimal, rejected, tryAsking } from '../../link/text.js';
import { garbled, type Wire } from '../../link/wire.js';
import { ClampRecord, Clamps } from './clamps.js';
import { END, FULL_SCALE_V, IDENTITY, parseUpdate, quantise, REFUSAL, setCommand, stepV } from './codec.js';
import { MODEL_NAMES, MODELS, type OpendacsModel } from './models.js';
import { type OpendacsOptions, opendacsOptions } from './options.js';

export const OPENDACS_BAUD = 115_200;
/** Opening an Arduino's port at this rate erases it, or drops it into its boot loader. */
const ERASING_BAUD = 1200;
/** A Due that has been calibrated reports the corrected code, not the level asked for. */
const DEFAULT_TOLERANCE_V = { dac: 0.002, adc: 0.01 } as const;
const UNSEEN_CLAMP =
  'An output that is given a level while it is clamped reads back like a working one. Only "readBack: adc" proves it.';

async function ask<Value>(wire: Wire, command: string, parse: (reply: string) => Value | undefined): Promise<Value> {
  const reply = await askLine(wire, command + END);
  if (REFUSAL.test(reply)) throw rejected(command, reply);
  const value = parse(reply);
  if (value === undefined) throw garbled(command, reply);
  return value;
}

function refuseClamped(outputs: readonly number[] = []): void {
  if (outputs.length === 0) return;
  const cause = 'as after a cycle of its supply. If a reset does not free them, switch the box off and on';
  throw new DeviceError('output-off', `The box may have ${nameOutputs(outputs)} clamped to 0 V, ${cause}.`, outputs);
}

class OpendacsDialogue implements Dialogue {
  readonly #acknowledged = new Map<number, number>();
  /** A park is refused only once for each output, or noisy readings could keep it from ever being written. */
  readonly #refused = new Set<number>();
  /** Absent on a box that has no clamp. */
  readonly #clamps?: Clamps;

  constructor(
    readonly info: SourceInfo,
    private readonly model: OpendacsModel,
    { initialize = model.clamped }: OpendacsOptions,
    private readonly record: ClampRecord,
  ) {
    const box = { hasOffsets: model === MODELS.giga, mayInitialize: initialize };
    if (model.clamped || initialize) this.#clamps = new Clamps(info, record, box);
  }

  quantise(volts: number): number {
    return quantise(this.model.bits, volts);
  }

  async write(wire: Wire, levels: Levels, watchful?: boolean): Promise<void> {
    const fallen = await this.#clamps?.beforeWrite(wire, levels, watchful);
    if (watchful) refuseClamped(fallen);
    // Even a park must not go on from a level that the line has left: its next step would raise it.
    const live = [...levels.keys()].filter((output) => levels.get(output) !== 0 && !this.#refused.has(output));
    const moved = (watchful === undefined ? [] : this.#clamps?.takeMoved(watchful ? this.info.outputs : live)) ?? [];
    if (moved.length > 0) {
      for (const output of moved) this.#refused.add(output);
      throw new DeviceError('rejected', `Something else has changed the set point of ${nameOutputs(moved)}.`, moved);
    }
    for (const [output, volts] of levels) {
      const command = setCommand(this.model.bits, output, volts);
      this.#clamps?.sending(output, volts);
      const takenV = await ask(wire, command, (reply) => parseUpdate(reply, output));
      this.#acknowledged.set(output, takenV);
      this.#clamps?.took(output, takenV);
      if (Math.abs(takenV - volts) <= this.info.toleranceV + this.info.stepV) continue;
      throw new DeviceError('rejected', `Output ${output} was set to ${volts} V, but took ${takenV} V.`, [output]);
    }
    await this.#clamps?.afterWrite(wire);
  }

  async read(wire: Wire, outputs: readonly number[]): Promise<Levels> {
    if (this.info.readBack === 'acknowledged') {
      return new Map([...this.#acknowledged].filter(([output]) => outputs.includes(output)));
    }
    const query = this.info.readBack === 'measured' ? 'GET_ADC' : 'GET_DAC';
    const levels = new Map<number, number>();
    for (const output of outputs) this.record.inUse.add(output);
    for (const output of outputs) {
      const volts = await ask(wire, `${query},${output}`, parseDecimal);
      const terminalV = (await this.#clamps?.observe(wire, output, volts)) ?? volts;
      this.#clamps?.reported(output, terminalV);
      levels.set(output, terminalV);
    }
    return levels;
  }

  /** `*RDY?` is spelt differently by some sketches; the identity is not. */
  async check(wire: Wire): Promise<void> {
    await ask(wire, '*IDN?', (reply) => reply === this.info.identity || undefined);
    refuseClamped(await this.#clamps?.find(wire));
  }
}

/** The Giga firmware is built for 4 or 16 outputs. It refuses a channel that it lacks, so 16 is the safe guess. */
async function countGigaOutputs(wire: Wire): Promise<number> {
  const countFrom = (reply: string): number | undefined => {
    if (/^FAILURE: Invalid channel/i.test(reply)) return 4;
    return parseDecimal(reply) === undefined ? undefined : 16;
  };
  const ask = (output: number): Promise<number | undefined> => tryAsking(wire, `GET_DAC,${output}${END}`, countFrom);
  return (await ask(15)) ?? (await ask(14)) ?? 16;
}

function modelOf(identity: string, options: OpendacsOptions): OpendacsModel {
  const names = options.model ? [options.model] : MODEL_NAMES;
  const name = names.find((candidate) => identity.startsWith(MODELS[candidate].identity));
  if (!name) throw new DeviceError('wrong-device', `${identity} is not model ${names.join(' or ')}.`);
  if (options.readBack === 'adc' && !MODELS[name].hasAdc) {
    throw new DeviceError('wrong-device', `${identity} has no ADC, but the rig asks for readBack: adc.`);
  }
  return MODELS[name];
}

async function identify(
  wire: Wire,
  options: OpendacsOptions,
  recordOf: (identity: string) => ClampRecord,
): Promise<Dialogue> {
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
    setBytes: 48,
    toleranceV: options.toleranceV ?? DEFAULT_TOLERANCE_V[options.readBack],
    switchesOn: options.initialize ?? model.clamped,
    ...(model.clamped && options.readBack !== 'adc' && { unseenOff: UNSEEN_CLAMP }),
  };
  return new OpendacsDialogue(info, model, options, recordOf(identity));
}

export const opendacsDriver: BiasDriver<OpendacsOptions> = {
  options: opendacsOptions,
  knownRange: ({ model = 'giga' }) => ({
    outputs: numberOutputs(0, MODELS[model].outputs),
    minV: -FULL_SCALE_V,
    maxV: FULL_SCALE_V,
  }),
  openingCaution({ model }) {
    if (model && !MODELS[model].zeroesOnBoot) return undefined;
    const effect = 'sets every output to 0 V at once, with no ramp.';
    if (model) return `may reboot the Arduino Due, and its ${model} sketch then ${effect}`;
    return `may reboot an Arduino Due, and an AD5780 or AD5791 sketch then ${effect} If this box is another, name its "model".`;
  },
  create(settings, options) {
    const records = new Map<string, ClampRecord>();
    const recordOf = (identity: string): ClampRecord => {
      // A box that we may not initialise can be freed only by another program, between two connections.
      const record = (options.initialize !== false && records.get(identity)) || new ClampRecord();
      records.set(identity, record);
      return record;
    };
    const source = linkedSource(settings, {
      baud: OPENDACS_BAUD,
      identity: options.identity,
      dtr: options.model && options.model === 'giga',
      identify: (wire) => identify(wire, options, recordOf),
    });
    if (settings.baud !== ERASING_BAUD) return source;
    const refusal = `${settings.port} was not opened: ${ERASING_BAUD} baud erases an Arduino. Use ${OPENDACS_BAUD}.`;
    return { ...source, connect: () => Promise.reject(new DeviceError('rejected', refusal)) };
  },
};
