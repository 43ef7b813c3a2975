import { InputError } from '../../sim/base/input-error.js';
import { type Random, seededRandom } from '../../sim/base/random.js';
import type { Load } from '../bias-source.js';
import type { FailedReply, FaultOptions, OutputFault } from './faults.js';

/** How often a slow output tells its load where it has got to. */
const SLOW_TICK_MS = 5;

/** Thrown out of a command that an injected fault keeps from running. */
export class CommandFailure extends Error {
  constructor(readonly reply: FailedReply) {
    super('An injected fault stopped the command.');
  }
}

/** What has been injected into one output. */
interface Faults {
  shorted?: boolean;
  offsetV?: number;
  misread?: { readonly volts: number; count: number };
  noiseV?: number;
  unreadable?: FailedReply;
  refuses?: boolean;
  stuckV?: number;
  /** The terminal was at `fromV` at `sinceMs`, and has been following its set point since. */
  slow?: { readonly voltsPerS: number; fromV: number; sinceMs: number };
}

/** An emulated box's analogue side: set points, what the terminals really carry, and the load they drive. */
export class OutputBank {
  readonly #setV = new Map<number, number>();
  readonly #off = new Set<number>();
  readonly #faults = new Map<number, Faults>();
  #random: Random = seededRandom(1);
  #ticking = false;

  constructor(
    readonly outputs: readonly number[],
    private readonly load: Load,
  ) {}

  has(output: number): boolean {
    return this.outputs.includes(output);
  }

  /** Runs a set command. */
  set(output: number, volts: number): void {
    if (this.#faults.get(output)?.refuses) throw new CommandFailure('error');
    this.load.set?.(output, volts);
    this.#change(output, () => this.#setV.set(output, volts));
  }

  setPointV(output: number): number {
    return this.#setV.get(output) ?? 0;
  }

  terminalV(output: number): number {
    const { shorted, offsetV = 0 } = this.#faults.get(output) ?? {};
    return shorted ? 0 : this.#levelV(output) + offsetV;
  }

  /** Runs a query of an output's level: gives what the device reports where a sound one would report `trueV`. */
  report(output: number, trueV: number): number {
    const { unreadable, misread, noiseV } = this.#faults.get(output) ?? {};
    if (unreadable) throw new CommandFailure(unreadable);
    const scatteredV = noiseV ? trueV + noiseV * (2 * this.#random() - 1) : trueV;
    const volts = misread && misread.count-- > 0 ? misread.volts : scatteredV;
    this.load.read?.(output, volts);
    return volts;
  }

  isOverloaded(output: number): boolean {
    return this.#faults.get(output)?.shorted || this.load.isOverloaded(output);
  }

  /** An output that is off keeps its set point, and carries 0 V. */
  switch(output: number, on: boolean): void {
    this.#change(output, () => (on ? this.#off.delete(output) : this.#off.add(output)));
  }

  /** Set points to 0 V, and the outputs on or off. */
  restart(on = true, outputs = this.outputs): void {
    for (const output of outputs) {
      this.#change(output, () => {
        this.#setV.delete(output);
        if (on) this.#off.delete(output);
        else this.#off.add(output);
      });
    }
  }

  /** Moves the set point itself, as another program or a knob would. */
  nudge(volts: number, output?: number): void {
    for (const chosen of this.chosen(output)) {
      this.#change(chosen, () => this.#setV.set(chosen, this.setPointV(chosen) + volts));
    }
  }

  /** A `drift` here lies between set point and terminal, where only a box that measures its outputs can see it. */
  inject(fault: Exclude<OutputFault, 'off'>, options: FaultOptions, seed: number): void {
    const { volts = 1, count = 1, reply = 'error', voltsPerS = 1 } = options;
    if (fault === 'noise') this.#random = seededRandom(seed);
    for (const output of this.chosen(options.output ?? (fault === 'overload' ? this.outputs[0] : undefined))) {
      const added: Record<typeof fault, Faults> = {
        overload: { shorted: true },
        drift: { offsetV: volts },
        misread: { misread: { volts, count } },
        noise: { noiseV: volts },
        unreadable: { unreadable: reply },
        refuse: { refuses: true },
        stuck: { stuckV: this.#levelV(output) },
        slow: { slow: { voltsPerS, fromV: this.#levelV(output), sinceMs: performance.now() } },
      };
      this.#change(output, () => this.#faults.set(output, { ...this.#faults.get(output), ...added[fault] }));
    }
  }

  /** Ends every fault. An output that is off stays off. */
  recover(): void {
    for (const output of [...this.#faults.keys()]) this.#change(output, () => this.#faults.delete(output));
  }

  /** That output, or with no number all of them. */
  chosen(output?: number): readonly number[] {
    if (output === undefined) return this.outputs;
    if (this.has(output)) return [output];
    throw new InputError(`There is no output ${output}; they run from ${this.outputs[0]} to ${this.outputs.at(-1)}.`);
  }

  /** What the output stage gives, before a short circuit or a drift. */
  #levelV(output: number): number {
    if (this.#off.has(output)) return 0;
    const { stuckV, slow } = this.#faults.get(output) ?? {};
    const setV = this.setPointV(output);
    if (stuckV !== undefined || !slow) return stuckV ?? setV;
    const reachV = (slow.voltsPerS * (performance.now() - slow.sinceMs)) / 1000;
    return Math.max(slow.fromV - reachV, Math.min(slow.fromV + reachV, setV));
  }

  #change(output: number, change: () => unknown): void {
    const slow = this.#faults.get(output)?.slow;
    if (slow) Object.assign(slow, { fromV: this.#levelV(output), sinceMs: performance.now() });
    change();
    this.load.drive(output, this.terminalV(output));
    if (this.#isOnItsWay(output)) this.#tick();
  }

  #isOnItsWay(output: number): boolean {
    const { slow, stuckV } = this.#faults.get(output) ?? {};
    return !!slow && stuckV === undefined && !this.#off.has(output) && slow.fromV !== this.setPointV(output);
  }

  #tick(): void {
    if (this.#ticking) return;
    this.#ticking = true;
    const timer = setTimeout(() => {
      this.#ticking = false;
      for (const output of this.#faults.keys()) if (this.#isOnItsWay(output)) this.#change(output, () => {});
    }, SLOW_TICK_MS);
    // A simulated clock may give a plain number.
    timer.unref?.();
  }
}
