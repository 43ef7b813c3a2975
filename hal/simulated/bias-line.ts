import type { PlacedChannel } from '../../sim/calibration/layout.js';
import type { ArrayFault } from './settings.js';
import type { AmplifierError } from './truth.js';

/** A step has decayed to 0.1% after this many time constants. */
const TIME_CONSTANTS = Math.log(1000);
/** Below this, a short draws too little current to trip a source. */
const OVERLOAD_V = 0.5;

/** One channel, as the rig describes it. */
export interface LineWiring extends PlacedChannel {
  readonly source: string;
  readonly output: number;
  readonly diodesInBiasChain: number;
  readonly amplifierGain: number;
  readonly amplifierOffsetV: number;
}

/** The DC path from a source's terminal, through an amplifier and an RC filter, to a chain of diodes. */
export class BiasLine {
  fault?: ArrayFault;
  #fromV = 0;
  #toV = 0;
  #steppedMs = 0;

  constructor(
    readonly wiring: LineWiring,
    private readonly error: AmplifierError,
    private readonly settleMs: number,
  ) {
    this.#toV = this.#amplified(0);
    this.#fromV = this.#toV;
  }

  drive(level: number): void {
    if (this.settleMs > 0) {
      const nowMs = performance.now();
      this.#fromV = this.#voltsAt(nowMs);
      this.#steppedMs = nowMs;
    }
    this.#toV = this.#amplified(level);
  }

  /** With no other diode in its chain, a shorted one is across the line. */
  get isOverloaded(): boolean {
    return this.fault === 'shorted-diode' && this.wiring.diodesInBiasChain === 1 && Math.abs(this.#toV) > OVERLOAD_V;
  }

  /** Across each healthy diode, at this moment. */
  get diodeV(): number {
    return this.#perDiode(this.#voltsAt(performance.now()));
  }

  /** What `diodeV` would settle to, if the controller meant each diode to have `commandedV`. */
  settledDiodeV(commandedV: number): number {
    const { diodesInBiasChain, amplifierGain, amplifierOffsetV } = this.wiring;
    return this.#perDiode(this.#amplified((commandedV * diodesInBiasChain - amplifierOffsetV) / amplifierGain));
  }

  #amplified(level: number): number {
    const { amplifierGain, amplifierOffsetV } = this.wiring;
    return amplifierGain * this.error.gain * level + amplifierOffsetV + this.error.offsetV;
  }

  /** v = v_to + (v_from − v_to) · exp(−t / τ). */
  #voltsAt(nowMs: number): number {
    if (this.settleMs === 0) return this.#toV;
    const left = Math.exp((TIME_CONSTANTS * (this.#steppedMs - nowMs)) / this.settleMs);
    return this.#toV + (this.#fromV - this.#toV) * left;
  }

  /** An open diode breaks a chain, whose other diodes then leak to 0 V. A shorted one leaves them its share. */
  #perDiode(volts: number): number {
    const chain = this.wiring.diodesInBiasChain;
    if (this.fault === 'dead-channel' || (this.fault === 'open-diode' && chain > 1)) return 0;
    if (this.fault === 'shorted-diode') return chain > 1 ? volts / (chain - 1) : 0;
    return volts / chain;
  }
}
