import type { BiasDriver, Levels, SourceInfo, SourceRange } from '../bias-source.js';
import { DeviceError } from '../device-error.js';
import { type Dialogue, linkedSource, numberOutputs } from '../link/linked-source.js';
import { askLine, parseNumbers, reportsScpiError } from '../link/text.js';
import { quoteBytes } from '../link/trace.js';
import { garbled, type Wire } from '../link/wire.js';
import { LINE_ENDS, type ScpiOptions, scpiOptions } from './options.js';
import { fill, selectedQuery } from './templates.js';

export const SCPI_BAUD = 115_200;
const MAX_QUEUED_ERRORS = 64;

function rangeOf({ firstOutput, outputs, minV, maxV }: ScpiOptions): SourceRange {
  return { outputs: numberOutputs(firstOutput, outputs), minV, maxV };
}

function readBackOf({ commands, readBack }: ScpiOptions): SourceInfo['readBack'] {
  if (!commands.read) return 'acknowledged';
  return readBack ?? (/^:?meas/i.test(commands.read) ? 'measured' : 'setpoint');
}

class ScpiDialogue implements Dialogue {
  readonly info: SourceInfo;
  readonly #acknowledged = new Map<number, number>();
  readonly #enabled = new Set<number>();

  constructor(
    identity: string,
    private readonly options: ScpiOptions,
  ) {
    const { stepV, maxV, minV } = options;
    const toleranceV = options.toleranceV ?? Math.max(2 * stepV, (maxV - minV) / 1000);
    this.info = { ...rangeOf(options), identity, stepV, readBack: readBackOf(options), toleranceV };
  }

  quantise(volts: number): number {
    return Number((Math.round(volts / this.info.stepV) * this.info.stepV).toFixed(9));
  }

  async write(wire: Wire, levels: Levels): Promise<void> {
    const { set, enable } = this.options.commands;
    for (const [output, volts] of levels) {
      // Until the supply confirms it, the level is not known.
      this.#acknowledged.delete(output);
      await this.#select(wire, output);
      await this.#tell(wire, fill(set, output, this.quantise(volts)));
    }
    await this.check(wire);
    for (const [output, volts] of levels) this.#acknowledged.set(output, this.quantise(volts));
    for (const output of levels.keys()) {
      if (enable.length === 0 || this.#enabled.has(output)) continue;
      await this.#select(wire, output);
      for (const template of enable) await this.#tell(wire, fill(template, output));
      await this.check(wire);
      this.#enabled.add(output);
    }
  }

  async read(wire: Wire, outputs: readonly number[]): Promise<Levels> {
    const { read } = this.options.commands;
    if (!read) return new Map([...this.#acknowledged].filter(([output]) => outputs.includes(output)));
    const levels = new Map<number, number>();
    for (const output of outputs) {
      await this.#select(wire, output);
      const request = this.#line(fill(read, output));
      levels.set(output, parseNumbers(request, await askLine(wire, request), 1)[0]);
    }
    return levels;
  }

  async check(wire: Wire): Promise<void> {
    const errors = await this.takeErrors(wire);
    if (errors.length > 0) throw new DeviceError('rejected', `The supply reports ${quoteBytes(errors[0])}.`);
  }

  /** Empties the error queue. Commands run in order, so its reply also proves that all before it ran. */
  async takeErrors(wire: Wire): Promise<string[]> {
    const request = this.#line(this.options.commands.errors);
    const errors: string[] = [];
    while (errors.length < MAX_QUEUED_ERRORS) {
      const reply = await askLine(wire, request);
      if (!reportsScpiError(request, reply)) break;
      errors.push(reply);
    }
    return errors;
  }

  /** A select that is lost or refused would send the next level to another output, so it is confirmed first. */
  async #select(wire: Wire, output: number): Promise<void> {
    const { commands } = this.options;
    if (!commands.select) return;
    await this.#tell(wire, fill(commands.select, output));
    const query = selectedQuery(commands);
    if (!query) return;
    const reply = await askLine(wire, this.#line(query));
    const selected = /^[A-Za-z+]*(\d+)$/.exec(reply)?.[1];
    if (selected === undefined) throw garbled(query, reply);
    if (Number(selected) === output) return;
    throw new DeviceError('rejected', `The supply did not select output ${output}; it is on ${selected}.`);
  }

  #line(command: string): string {
    return command + LINE_ENDS[this.options.lineEnd];
  }

  async #tell(wire: Wire, command: string): Promise<void> {
    await wire.send(this.#line(command));
    await wire.pause(this.options.pauseMs);
  }
}

async function identify(wire: Wire, options: ScpiOptions): Promise<Dialogue> {
  const expected = options.identity.replace(/\W/g, '\\$&');
  const [line] = await wire.greet({
    request: options.commands.identify + LINE_ENDS[options.lineEnd],
    reply: new RegExp(`[ -~]{0,120}${expected}[ -~]*\\r?\\n`, 'i'),
    device: quoteBytes(options.identity),
  });
  const dialogue = new ScpiDialogue(line.trim(), options);
  // Errors from before this connection are not its own.
  await dialogue.takeErrors(wire);
  return dialogue;
}

export const scpiDriver: BiasDriver<ScpiOptions> = {
  options: scpiOptions,
  knownRange: rangeOf,
  create: (settings, options) =>
    linkedSource(settings, { baud: SCPI_BAUD, rtscts: options.rtscts, identify: (wire) => identify(wire, options) }),
};
