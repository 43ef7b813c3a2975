import type { SourceInfo } from '../../../hal/bias-source.js';
import { arrayVolts, type Channel, sourceLevel, type VoltageWindow } from '../../config/rig/channel.js';
import { BiasFault } from './bias-fault.js';

/** Wishes this close to a limit are on it; products such as 24 × 15 V are not exact in floating point. */
const ROUNDING_V = 1e-9;

/** Neighbouring codes to try when the nearest one is past a limit. */
const MAX_NUDGES = 3;

/** The limits of one channel on one connected source. Every level that is written is made and checked here. */
export class ChannelLimiter {
  constructor(
    private readonly channel: Channel,
    private readonly window: VoltageWindow,
    private readonly info: SourceInfo,
    private readonly quantise: (level: number) => number,
  ) {}

  /** The source level for `volts` at the array, rounded to a code inside the limits. Refuses volts outside them. */
  levelFor(volts: number): number {
    const { lowV, highV } = this.window;
    if (!(volts >= lowV - ROUNDING_V && volts <= highV + ROUNDING_V)) throw this.unsafe(volts);
    const level = sourceLevel(this.channel, volts);
    const { minV, maxV, stepV } = this.info;
    if (level < minV - stepV || level > maxV + stepV) throw this.unsafe(volts);
    return this.nearestAllowed(level);
  }

  /** The code nearest to `level` that is inside the limits. */
  nearestAllowed(level: number): number {
    const { channel, window, info } = this;
    const volts = arrayVolts(channel, level);
    const inside = Math.min(window.highV, Math.max(window.lowV, volts));
    let wish = inside === volts ? level : sourceLevel(channel, inside);
    for (let nudges = 0; nudges <= MAX_NUDGES; nudges++) {
      const code = this.quantise(Math.min(info.maxV, Math.max(info.minV, wish)));
      if (this.allows(code)) return code;
      wish += info.stepV * Math.sign(channel.amplifierGain) * (arrayVolts(channel, code) < window.lowV ? 1 : -1);
    }
    throw this.unsafe(volts);
  }

  /** The last check before the wire, on the level that the device will really put out. */
  check(level: number): void {
    const code = this.quantise(level);
    if (!this.allows(code)) throw this.unsafe(arrayVolts(this.channel, code));
  }

  private allows(code: number): boolean {
    const volts = arrayVolts(this.channel, code);
    return volts >= this.window.lowV && volts <= this.window.highV;
  }

  private unsafe(volts: number): BiasFault {
    const { name, source } = this.channel;
    const { lowV, highV } = this.window;
    const message = `${name} was not set to ${volts} V: it takes ${lowV} V to ${highV} V, within the range of source "${source}".`;
    return new BiasFault('unsafe', message, source);
  }
}
