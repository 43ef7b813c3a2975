import type { Levels, SourceInfo } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { type Dialogue, nameOutputs } from '../../link/linked-source.js';
import { quoteBytes } from '../../link/trace.js';
import { garbled, type Wire } from '../../link/wire.js';
import { ask, askLevel, askState, formatLevel, takeErrors, tell } from './codec.js';
import type { ScpiOptions } from './options.js';
import { maySwitchOthers } from './switches.js';
import { fill, queryText, type StateQuery, selectedQuery } from './templates.js';

function refuse(error: string | undefined, outputs: readonly number[] = []): void {
  if (error) throw new DeviceError('rejected', `The supply reports ${quoteBytes(error)}.`, outputs);
}

/** How to ask whether an output is on. */
export interface StateQueries {
  /** All of them say on for an output that is on. */
  readonly queries: readonly StateQuery[];
  /** Whether the supply answered when last asked. */
  isAnswered: boolean;
}

export class ScpiDialogue implements Dialogue {
  readonly #acknowledged = new Map<number, number>();
  readonly #enabled = new Set<number>();
  /** Outputs that said they were on when last asked. */
  readonly #on = new Set<number>();
  /** Whether commands have gone out since the error queue was last emptied. */
  #unchecked = false;
  /** An error that a write found in the queue and did not cause. The next check reports it. */
  #earlierError?: string;
  /** Outputs outside the rig for whose sake a shared switch was left off. */
  #armed: readonly number[] = [];

  /** @param inUse Every output that was read or written, on this connection or an earlier one. */
  constructor(
    readonly info: SourceInfo,
    private readonly options: ScpiOptions,
    private readonly state: StateQueries,
    private readonly inUse: Set<number>,
  ) {}

  quantise(volts: number): number {
    return Number((Math.round(volts / this.info.stepV) * this.info.stepV).toFixed(9));
  }

  async write(wire: Wire, levels: Levels): Promise<void> {
    for (const output of levels.keys()) this.inUse.add(output);
    const mayInherit = this.#unchecked;
    let error = await this.#set(wire, levels);
    if (error && mayInherit) {
      // The queue does not say which command failed. It is empty now, so sending the same levels again tells.
      const first = error;
      error = await this.#set(wire, levels);
      if (!error) this.#earlierError ??= first;
    }
    refuse(error, levels.size === 1 ? [...levels.keys()] : []);
    for (const [output, volts] of levels) this.#acknowledged.set(output, this.quantise(volts));
    if (this.options.commands.enable.length > 0) await this.#enable(wire, [...levels.keys()]);
  }

  async read(wire: Wire, outputs: readonly number[]): Promise<Levels> {
    for (const output of outputs) this.inUse.add(output);
    const levels = new Map<number, number>();
    for (const output of outputs) {
      const volts = await this.#readOne(wire, output);
      if (volts !== undefined) levels.set(output, volts);
    }
    return levels;
  }

  async check(wire: Wire): Promise<void> {
    const off: number[] = [];
    for (const output of this.state.queries.length > 0 ? this.inUse : []) {
      await this.#select(wire, output);
      if (!(await this.#isOn(wire, output))) off.push(output);
    }
    const { commands } = this.options;
    // With no error query, nothing may have proved yet that the supply answers.
    if (!commands.errors && commands.setPoint && (this.inUse.size === 0 || this.state.queries.length === 0)) {
      await this.#select(wire, this.info.outputs[0]);
      await this.#askLevel(wire, commands.setPoint, this.info.outputs[0]);
    }
    const error = (await this.#takeError(wire)) ?? this.#earlierError;
    this.#earlierError = undefined;
    if (off.length === 0) return refuse(error);
    const others = nameOutputs(this.#armed);
    const why = ` Its general switch would also bring on ${others}, outside the rig: deselect that on the front panel.`;
    throw new DeviceError(
      'output-off',
      `The supply has ${nameOutputs(off)} switched off.${this.#armed.length > 0 ? why : ''}`,
      off,
    );
  }

  /** Gives the supply's error, if it has one. */
  async #set(wire: Wire, levels: Levels): Promise<string | undefined> {
    for (const [output, volts] of levels) {
      // Until the supply confirms it, the level is not known.
      this.#acknowledged.delete(output);
      await this.#select(wire, output);
      await this.#tell(wire, fill(this.options.commands.set, output, formatLevel(this.quantise(volts), this.options)));
      await this.#confirm(wire, output, this.quantise(volts));
    }
    return this.#takeError(wire);
  }

  /** A supply may ignore a level in silence. Switched on then, it would put out the one from before. */
  async #confirm(wire: Wire, output: number, volts: number): Promise<void> {
    const { setPoint } = this.options.commands;
    if (!setPoint) return;
    const setV = await this.#askLevel(wire, setPoint, output);
    if (Math.abs(setV - volts) <= 0.51 * this.info.stepV) return;
    throw new DeviceError(
      'rejected',
      `The supply did not take ${volts} V on output ${output}; it is set to ${setV} V.`,
      [output],
    );
  }

  /** On a model with two switches in series: the outputs outside the rig that only the general one keeps off. */
  async #findArmed(wire: Wire): Promise<number[]> {
    const { model, commands } = this.options;
    const general = this.state.queries.filter((query) => maySwitchOthers(queryText(query), commands));
    const own = this.state.queries.filter((query) => !general.includes(query));
    if (!model || own.length === 0 || (await this.#allSayOn(wire, general, this.info.outputs[0]))) return [];
    const armed: number[] = [];
    for (const output of this.info.outputs.filter((other) => !this.inUse.has(other))) {
      await this.#select(wire, output);
      if (await this.#allSayOn(wire, own, output)) armed.push(output);
    }
    return armed;
  }

  /** A switch that outputs may share waits until each one in use has taken a level, and so lost its stale set point. */
  async #enable(wire: Wire, written: readonly number[]): Promise<void> {
    const { commands } = this.options;
    const allSet = [...this.inUse].every((output) => this.#acknowledged.has(output));
    if (allSet && [...this.inUse].some((output) => !this.#enabled.has(output)))
      this.#armed = await this.#findArmed(wire);
    const mayShare = allSet && this.#armed.length === 0;
    const templates = commands.enable.filter((template) => mayShare || !maySwitchOthers(template, commands));
    if (templates.length === 0) return;
    for (const output of allSet ? this.inUse : written) {
      if (this.#enabled.has(output)) continue;
      await this.#select(wire, output);
      for (const template of templates) await this.#tell(wire, fill(template, output));
      const error = await this.#takeError(wire);
      if (written.includes(output)) refuse(error, [output]);
      else this.#earlierError ??= error;
      if (!error && templates.length === commands.enable.length) this.#enabled.add(output);
    }
  }

  async #readOne(wire: Wire, output: number): Promise<number | undefined> {
    const { read } = this.options.commands;
    if (read || this.state.queries.length > 0) await this.#select(wire, output);
    // A measurement shows an output that goes off by itself. A set point does not, and `READ?` may be an error then.
    const showsState = /^:?meas/i.test(read ?? '') && this.#on.has(output);
    if (!showsState && !(await this.#isOn(wire, output))) return 0;
    if (!read) return this.#acknowledged.get(output);
    return this.#askLevel(wire, read, output);
  }

  /** The output has been selected. */
  async #isOn(wire: Wire, output: number): Promise<boolean> {
    const isOn = await this.#allSayOn(wire, this.state.queries, output);
    if (isOn) this.#on.add(output);
    else this.#on.delete(output);
    return isOn;
  }

  async #allSayOn(wire: Wire, queries: readonly StateQuery[], output: number): Promise<boolean> {
    for (const query of queries) {
      this.#unchecked = true;
      this.state.isAnswered = false;
      const isOn = await askState(wire, this.options, query, output);
      this.state.isAnswered = true;
      if (!isOn) return false;
    }
    return true;
  }

  /** A select that is lost or refused would send the next level to another output, so it is confirmed first. */
  async #select(wire: Wire, output: number): Promise<void> {
    const { commands } = this.options;
    if (!commands.select) return;
    await this.#tell(wire, fill(commands.select, output));
    const query = selectedQuery(commands);
    if (!query) return;
    const reply = await ask(wire, this.options, query);
    const selected = /^[A-Za-z+]*(\d+)$/.exec(reply)?.[1];
    if (selected === undefined) throw garbled(query, reply);
    if (Number(selected) === output) return;
    throw new DeviceError('rejected', `The supply did not select output ${output}; it is on ${selected}.`, [output]);
  }

  async #takeError(wire: Wire): Promise<string | undefined> {
    const [oldest] = await takeErrors(wire, this.options);
    this.#unchecked = false;
    return oldest;
  }

  #askLevel(wire: Wire, template: string, output: number): Promise<number> {
    this.#unchecked = true;
    return askLevel(wire, this.options, fill(template, output));
  }

  #tell(wire: Wire, command: string): Promise<void> {
    this.#unchecked = true;
    return tell(wire, this.options, command);
  }
}
