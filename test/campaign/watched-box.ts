// The judge's meter on one emulated box. It knows the wiring and the injected faults, and nothing of the controller.
import { HARMLESS_DELAY_MS } from './scenario.js';

/** Volts across one diode of `channel`, for a level at the source's terminals. */
export function diodeVolts(channel, levelV) {
  return (channel.amplifierGain * levelV + channel.amplifierOffsetV) / channel.diodesInBiasChain;
}

export class WatchedBox {
  /** When an injected fault last moved an output, or might have. */
  disturbedMs = Number.NEGATIVE_INFINITY;
  /** When a set point last moved other than by a command. */
  setPointsMovedMs = Number.NEGATIVE_INFINITY;
  /** Since when the line has been unusable; undefined while it is sound. */
  lostSinceMs: number | undefined;
  soundSinceMs = 0;
  /** Whether a drift may have begun where the controller could not tell it from a level that was left there. */
  wasUnwatched = false;
  /** Outputs that have fed a short circuit, and so measured 0 V. */
  readonly everShorted = new Set();
  #injecting = false;
  readonly #terminalsV = new Map();
  readonly #driftsV = new Map();
  readonly #shorted = new Set();
  readonly #lineFaults = new Set();

  /** @param onCommand Told of each change of an output that no injected fault explains. */
  constructor(
    readonly spec,
    private readonly onCommand: (output: number, fromV: number, toV: number) => void,
  ) {}

  readonly load = {
    isOverloaded: () => false,
    drive: (output, volts) => {
      const fromV = this.setPointV(output);
      this.#terminalsV.set(output, volts);
      const toV = this.setPointV(output);
      if (!this.#injecting && toV !== fromV) this.onCommand(output, fromV, toV);
    },
  };

  terminalV(output) {
    return this.#terminalsV.get(output) ?? 0;
  }

  /** The terminal less any injected drift; undefined while a short circuit hides it. */
  setPointV(output) {
    return this.#shorted.has(output) ? undefined : this.terminalV(output) - (this.#driftsV.get(output) ?? 0);
  }

  /** How far a diode may be from its bias unnoticed: a code or two, and after a fault the read-back's tolerance too. */
  slackV(channel) {
    const unseenV = Number.isFinite(this.disturbedMs) ? this.spec.toleranceV : 0;
    return 0.002 + (Math.abs(channel.amplifierGain) * unseenV) / channel.diodesInBiasChain;
  }

  async inject(emulator, fault, options) {
    const nowMs = performance.now();
    const endsDisturbance = fault === 'clear' && this.#shorted.size + this.#driftsV.size > 0;
    if (endsDisturbance || ['overload', 'drift', 'reset'].includes(fault)) this.disturbedMs = nowMs;
    if (fault === 'reset' || (fault === 'drift' && this.spec.setPointOnly)) this.setPointsMovedMs = nowMs;
    else if (fault === 'drift') this.#driftsV.set(options.output, options.volts);
    else if (fault === 'overload') this.#shorted.add(options.output);
    else if (fault === 'late' && options.delayMs <= HARMLESS_DELAY_MS) this.#lineFaults.delete(fault);
    else if (fault === 'clear') for (const faults of [this.#driftsV, this.#shorted, this.#lineFaults]) faults.clear();
    else if (fault !== 'split') this.#lineFaults.add(fault);

    if (fault === 'overload') this.everShorted.add(options.output);
    this.wasUnwatched ||= this.#lineFaults.size > 0;
    if (this.#lineFaults.size > 0) this.lostSinceMs ??= nowMs;
    else if (this.lostSinceMs !== undefined) [this.lostSinceMs, this.soundSinceMs] = [undefined, nowMs];
    this.#injecting = true;
    await emulator.inject(fault, options);
    this.#injecting = false;
  }
}
