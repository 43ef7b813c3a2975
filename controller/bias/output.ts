import type { SourceInfo } from '../../hal/bias-source.js';
import type { ChannelState } from '../array-state.js';
import { arrayVolts, type Channel } from '../rig/channel.js';
import type { Guard } from './guard.js';

/**
 * What is known of one output on one connection, in the source's own volts. A write that was cut short leaves the
 * level somewhere between `low` and `high`; the next step keeps within the slew limit of both.
 */
export class Output {
  private low = Number.NEGATIVE_INFINITY;
  private high = Number.POSITIVE_INFINITY;
  /** The device's set point, where that is known. */
  private commanded: number | undefined;
  private readBack: number | undefined;
  private readonly maxStep: number;

  constructor(
    readonly channel: Channel,
    public guard: Guard,
    private readonly info: SourceInfo,
    stepMs: number,
  ) {
    const allowed = (channel.slewVPerS * stepMs) / 1000 / Math.abs(channel.amplifierGain);
    // One code is kept in hand for rounding, but a step always reaches the next code, even on a device that truncates.
    this.maxStep = Math.max(allowed - info.stepV, 1.25 * info.stepV);
  }

  get state(): ChannelState {
    const volts = (level: number | undefined): number | null =>
      level === undefined ? null : arrayVolts(this.channel, level);
    return { name: this.channel.name, commandedV: volts(this.commanded), readBackV: volts(this.readBack) };
  }

  isAt(level: number): boolean {
    return this.commanded === level && this.low === level && this.high === level;
  }

  /**
   * The next level on the way to `target`. An output whose level is unknown goes straight there, and one found
   * outside its limits goes straight to the nearer limit.
   */
  stepToward(target: number): number {
    if (this.low === Number.NEGATIVE_INFINITY) return target;
    const next = Math.min(this.low + this.maxStep, Math.max(this.high - this.maxStep, target));
    return next === target ? target : this.guard.nearestAllowed(next);
  }

  /** `level` is about to be sent, and may or may not arrive. */
  sending(level: number): void {
    this.low = Math.min(this.low, level);
    this.high = Math.max(this.high, level);
  }

  took(level: number): void {
    this.low = level;
    this.high = level;
    this.commanded = level;
  }

  /** Takes in a read-back and says whether it agrees with what was written. If not, the read-back is believed. */
  observe(reading: number | undefined): boolean {
    this.readBack = reading;
    if (reading === undefined) return this.info.readBack === 'acknowledged';
    const { toleranceV } = this.info;
    const known = this.low !== Number.NEGATIVE_INFINITY;
    if (known && reading >= this.low - toleranceV && reading <= this.high + toleranceV) return true;
    if (Number.isFinite(reading)) {
      this.low = reading;
      this.high = reading;
    }
    // A shorted or switched-off output measures 0 V whatever it is set to, so a measurement never saves a write.
    this.commanded = this.info.readBack === 'setpoint' && Number.isFinite(reading) ? reading : undefined;
    return false;
  }
}
