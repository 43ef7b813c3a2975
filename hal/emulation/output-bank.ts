import { InputError } from '../../sim/input-error.js';
import type { Load } from '../bias-source.js';

/** An emulated box's analogue side: set points, what the terminals really carry, and the load they drive. */
export class OutputBank {
  readonly #setV = new Map<number, number>();
  readonly #offsetV = new Map<number, number>();
  readonly #shorted = new Set<number>();
  readonly #off = new Set<number>();

  constructor(
    readonly outputs: readonly number[],
    private readonly load: Load,
  ) {}

  has(output: number): boolean {
    return this.outputs.includes(output);
  }

  set(output: number, volts: number): void {
    this.#setV.set(output, volts);
    this.#drive(output);
  }

  setPointV(output: number): number {
    return this.#setV.get(output) ?? 0;
  }

  terminalV(output: number): number {
    if (this.#shorted.has(output)) return 0;
    return (this.#off.has(output) ? 0 : this.setPointV(output)) + (this.#offsetV.get(output) ?? 0);
  }

  isOverloaded(output: number): boolean {
    return this.#shorted.has(output) || this.load.isOverloaded(output);
  }

  /** An output that is off keeps its set point, and carries 0 V. */
  switch(output: number, on: boolean): void {
    if (on) this.#off.delete(output);
    else this.#off.add(output);
    this.#drive(output);
  }

  /** Every set point to 0 V, and every output on or off. */
  restart(on = true): void {
    this.#setV.clear();
    for (const output of this.outputs) this.switch(output, on);
  }

  overload(output = this.outputs[0]): void {
    this.#shorted.add(this.#chosen(output)[0]);
    this.#drive(output);
  }

  /** An error between set point and terminal, which only a box that measures its outputs can report. */
  offset(volts: number, output?: number): void {
    for (const chosen of this.#chosen(output)) {
      this.#offsetV.set(chosen, volts);
      this.#drive(chosen);
    }
  }

  /** Moves the set point itself, as another program or a knob would. */
  nudge(volts: number, output?: number): void {
    for (const chosen of this.#chosen(output)) this.set(chosen, this.setPointV(chosen) + volts);
  }

  recover(): void {
    const affected = [...this.#shorted, ...this.#offsetV.keys()];
    this.#shorted.clear();
    this.#offsetV.clear();
    for (const output of affected) this.#drive(output);
  }

  #chosen(output?: number): readonly number[] {
    if (output === undefined) return this.outputs;
    if (this.has(output)) return [output];
    throw new InputError(`There is no output ${output}; they run from ${this.outputs[0]} to ${this.outputs.at(-1)}.`);
  }

  #drive(output: number): void {
    this.load.drive(output, this.terminalV(output));
  }
}
