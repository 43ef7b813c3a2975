import type { SourceInfo } from '../../hal/bias-source.js';
import type { ChannelState } from '../array-state.js';
import { arrayVolts, type Channel } from '../rig/channel.js';
import type { Guard } from './guard.js';

/** A level that is somewhere from `low` to `high`, as after a write that was cut short. */
interface Span {
  readonly low: number;
  readonly high: number;
}

function widen({ low, high }: Span, level: number): Span {
  return { low: Math.min(low, level), high: Math.max(high, level) };
}

/** What is known of one output on one connection, in the source's own volts. */
export class Output {
  /** Least time between two steps: the rig's, or longer where a single code is more than that step allows. */
  readonly stepMs: number;
  private readonly maxStep: number;
  /** Where the output is believed to be. */
  private present: Span | undefined;
  /** Where our writes left the set point, unless the device has shown that it is elsewhere. */
  private sent: Span | undefined;
  /** The device's set point, where that is known. */
  private commanded: number | undefined;
  private readBack: number | undefined;

  /** @param earlier The same output on the last connection, if its measurements are not to be trusted. */
  constructor(
    readonly channel: Channel,
    public guard: Guard,
    private readonly info: SourceInfo,
    stepMs: number,
    earlier?: Output,
  ) {
    const levelPerMs = channel.slewVPerS / 1000 / Math.abs(channel.amplifierGain);
    // One code is kept in hand for rounding, but a step always reaches the next code, even on a device that truncates.
    this.maxStep = Math.max(levelPerMs * stepMs - info.stepV, 1.25 * info.stepV);
    this.stepMs = Number.isFinite(levelPerMs) ? Math.max(stepMs, info.stepV / levelPerMs) : 0;
    this.sent = earlier?.sent;
  }

  get state(): ChannelState {
    const { channel, commanded, readBack } = this;
    return {
      name: channel.name,
      commandedV: commanded === undefined ? null : arrayVolts(channel, commanded),
      readBackV: readBack === undefined ? null : arrayVolts(channel, readBack),
    };
  }

  isAt(level: number): boolean {
    return this.commanded === level && this.present?.low === level && this.present.high === level;
  }

  /**
   * The next level on the way to `target`, within the slew limit of everywhere that the output may be. An output whose
   * level is unknown goes straight there, and one found outside its limits goes straight to the nearer limit.
   */
  stepToward(target: number): number {
    const { present, sent, maxStep } = this;
    if (!present) return target;
    let next = Math.min(present.low + maxStep, Math.max(present.high - maxStep, target));
    if (next === target) return target;
    // An output that measures 4 V above its set point would be driven 4 V higher still by a ramp from that measurement.
    if (sent) next = Math.min(Math.max(sent.high, target), Math.max(Math.min(sent.low, target), next));
    return this.guard.nearestAllowed(next);
  }

  /** `level` is about to be sent, and may or may not arrive. */
  sending(level: number): void {
    this.present &&= widen(this.present, level);
    this.sent &&= widen(this.sent, level);
  }

  took(level: number): void {
    this.present = { low: level, high: level };
    this.sent = this.present;
    this.commanded = level;
  }

  /** Takes in a read-back and says whether it agrees with what was written. If not, the read-back is believed. */
  observe(reading: number | undefined): boolean {
    const { present, info } = this;
    this.readBack = reading;
    if (reading === undefined) return info.readBack === 'acknowledged';
    if (present && reading >= present.low - info.toleranceV && reading <= present.high + info.toleranceV) return true;
    this.commanded = undefined;
    if (!Number.isFinite(reading)) return false;
    this.present = { low: reading, high: reading };
    // A restarted, shorted or switched-off output measures 0 V whatever was sent, so a measurement never saves a write.
    if (info.readBack === 'setpoint') this.commanded = reading;
    if (info.readBack === 'setpoint' || Math.abs(reading) <= info.toleranceV) this.sent = undefined;
    return false;
  }
}
