import type { Load } from '../../bias-source.js';
import { OutputBank } from '../../emulation/output-bank.js';
import { numberArgument } from '../../emulation/scpi-parser.js';
import { numberOutputs } from '../../link/linked-source.js';

/** What emulated bench supplies share: set points, a switch for each output, and a general one behind them. */
export class EmulatedSupply {
  readonly bank: OutputBank;
  /** The output that commands without a number are about. */
  selected = 1;
  /** Only the HMP has one; on the others it stays on. */
  generalOn = true;
  /** A model's own settings, which a restart forgets. */
  readonly settings = new Map<string, number>();
  readonly #on = new Set<number>();

  /** @param maxV Of each output, from output 1. */
  constructor(
    private readonly maxV: readonly number[],
    private readonly minV: number,
    load: Load,
  ) {
    this.bank = new OutputBank(numberOutputs(1, maxV.length), load);
  }

  restart(on: boolean, generalOn: boolean): void {
    this.selected = 1;
    this.generalOn = generalOn;
    this.settings.clear();
    this.#on.clear();
    for (const output of on ? this.bank.outputs : []) this.#on.add(output);
    this.bank.restart(on);
  }

  /** The output that an argument such as `2`, `CH2` or `(@2)` names. */
  outputOf(text: string | number): number {
    return Math.round(numberArgument(String(text).replace(/CH|[(@)]/gi, ''), 1, this.maxV.length));
  }

  set(output: number, text: string): void {
    this.bank.set(output, Math.round(numberArgument(text, this.minV, this.maxV[output - 1]) * 1000) / 1000);
  }

  setPointV(output: number): number {
    return this.bank.report(output, this.bank.setPointV(output));
  }

  /** Into a short circuit a supply holds its current limit, and the voltage collapses. */
  measuredV(output: number): number {
    return this.bank.report(output, this.bank.isOverloaded(output) ? 0 : this.bank.terminalV(output));
  }

  isOn(output: number): boolean {
    return this.#on.has(output);
  }

  switch(output: number, on: boolean): void {
    if (on) this.#on.add(output);
    else this.#on.delete(output);
    this.switchGeneral(this.generalOn);
  }

  switchGeneral(on: boolean): void {
    this.generalOn = on;
    for (const output of this.bank.outputs) this.bank.switch(output, on && this.isOn(output));
  }
}
