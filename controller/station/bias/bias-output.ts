import type { SourceInfo } from '../../../hal/bias-source.js';
import { arrayVolts, type Channel, sourceLevel } from '../../config/rig/channel.js';
import type { ChannelState, LiveChannel } from '../state/array-state.js';
import type { ChannelLimiter } from './channel-limiter.js';

/** A level that is somewhere from `low` to `high`, as after a write that was cut short. */
interface LevelSpan {
  readonly low: number;
  readonly high: number;
}

const spanOf = (...levels: number[]): LevelSpan => ({ low: Math.min(...levels), high: Math.max(...levels) });
const clamp = (level: number, { low, high }: LevelSpan): number => Math.min(high, Math.max(low, level));

/** The median of this many readings outvotes two wrong ones. */
export const READINGS_KEPT = 5;
/** No output is further than this share of its span beyond the source's range; such a reading says nothing. */
const OVER_RANGE = 0.05;
const ROUNDING_V = 1e-9;

/**
 * What is known of one output, in the source's own volts, across connections. What was written is the record; a reading
 * that disagrees is evidence, which can only bring the start of a park nearer to the safe bias.
 */
export class BiasOutput {
  /** Whether it has been read since the source was last connected. */
  isSurveyed = false;
  /** Whether the source has been out of reach, or has shown signs of a restart, since this was last written or read. */
  private mayHaveMoved = false;
  private limits: { limiter: ChannelLimiter; info: SourceInfo; safeLevel: number } | undefined;
  /** Where the set point is; undefined while nothing is known. */
  private setPoint: LevelSpan | undefined;
  /** The levels that a slow supply may still pass through; undefined once a reading has agreed. */
  private travel: LevelSpan | undefined;
  /** The level that the device took on this connection. */
  private commanded: number | undefined;
  /** The level that the device last took, on any connection, unless another has been sent since. */
  private lastTaken: number | undefined;
  private readBack: number | undefined;
  private lastReading: number | undefined;
  /** Whether the set point is a guess, which the next write must make true. */
  private isGuessed = false;
  /** Agreeing readings that are still needed to vouch for the line. After one that disagrees, it takes two. */
  private readingsOwed = 1;
  /** The latest run of readings that disagree with the set point. */
  private surprises: number[] = [];

  constructor(readonly channel: Channel) {}

  private get known(): NonNullable<BiasOutput['limits']> {
    if (!this.limits) throw new Error(`The source of ${this.channel.name} has never been connected.`);
    return this.limits;
  }

  get limiter(): ChannelLimiter {
    return this.known.limiter;
  }

  get safeLevel(): number {
    return this.known.safeLevel;
  }

  get state(): ChannelState {
    const { channel, commanded, readBack } = this;
    return {
      name: channel.name,
      commandedV: commanded === undefined ? null : arrayVolts(channel, commanded),
      readBackV: readBack === undefined ? null : arrayVolts(channel, readBack),
    };
  }

  /** Undefined once the safe bias has been written, and confirmed by a reading. */
  get live(): LiveChannel | undefined {
    const { channel, setPoint, lastReading } = this;
    if (this.readingsOwed === 0 && this.lastTaken === this.safeLevel && this.isSetTo(this.safeLevel)) return undefined;
    const [lastKnownV = null] = [setPoint?.low, setPoint?.high, lastReading]
      .flatMap((level) => (level === undefined ? [] : [arrayVolts(channel, level)]))
      .sort((a, b) => Math.abs(b - channel.safeV) - Math.abs(a - channel.safeV));
    return { name: channel.name, source: channel.source, lastKnownV };
  }

  /** Tolerances and calibration may put `safeV` just outside the limits; the nearest allowed level then stands in. */
  setLimits(limiter: ChannelLimiter, info: SourceInfo): void {
    this.limits = { limiter, info, safeLevel: limiter.nearestAllowed(sourceLevel(this.channel, this.channel.safeV)) };
  }

  /** The last run left the output at its safe bias. */
  assumeParked(): void {
    this.setPoint ??= spanOf(this.safeLevel);
  }

  disconnected(): void {
    this.isSurveyed = false;
    this.commanded = undefined;
    this.readBack = undefined;
  }

  /** The source may have restarted, or been worked by hand. */
  lostSight(): void {
    this.mayHaveMoved = true;
    this.distrust();
  }

  /** The last reading no longer vouches for the line. */
  distrust(): void {
    this.readingsOwed ||= 1;
  }

  /** With no reading to go by, a park starts from the set point. If the line may have fallen, it goes straight to safety. */
  cannotBeRead(): void {
    this.distrust();
    if (!this.mayHaveMoved || !this.setPoint) return;
    const { minV, maxV } = this.known.info;
    this.setPoint = spanOf(this.safeLevel);
    this.travel = spanOf(minV, maxV);
    this.isGuessed = true;
    this.commanded = undefined;
  }

  get isUnknown(): boolean {
    return this.setPoint === undefined;
  }

  get isCommanded(): boolean {
    return this.commanded !== undefined;
  }

  isAt(level: number): boolean {
    return this.commanded === level && this.isSetTo(level);
  }

  /** Steps of `maxStep` that `target` is away. */
  stepsTo(target: number, maxStep: number): number {
    const { low, high } = this.setPoint ?? spanOf(target);
    return Math.max(target - low, high - target) / maxStep;
  }

  /**
   * The next level on the way to `target`, within `maxStep` of everywhere that the output may be, and never a step back.
   * An output whose level is unknown goes straight to its safe bias, and one outside its limits to the nearer limit.
   */
  stepToward(target: number, maxStep: number): number {
    const { setPoint } = this;
    if (!setPoint || this.isGuessed) return Number.isFinite(maxStep) ? this.safeLevel : target;
    if (this.stepsTo(target, maxStep + ROUNDING_V) <= 1) return target;
    const { limiter, info } = this.known;
    const nearEnd = clamp(target, setPoint);
    const farEnd = target > nearEnd ? setPoint.low : setPoint.high;
    const sign = Math.sign(target - farEnd);
    const wish = clamp(farEnd + sign * maxStep, spanOf(nearEnd, target));
    const code = limiter.nearestAllowed(wish);
    const overshoots = wish !== nearEnd && Math.abs(code - farEnd) > maxStep + ROUNDING_V;
    const next = overshoots ? limiter.nearestAllowed(wish - sign * info.stepV) : code;
    // A device that truncates can round a step of about one code down to none.
    return next === farEnd ? limiter.nearestAllowed(farEnd + sign * 1.25 * info.stepV) : next;
  }

  /** `level` is about to be sent, and may or may not arrive. */
  sending(level: number): void {
    if (this.isSetTo(level)) return;
    const { setPoint } = this;
    const { minV, maxV } = this.known.info;
    const from = this.travel ?? setPoint ?? spanOf(minV, maxV);
    this.travel = spanOf(from.low, from.high, level);
    this.setPoint = spanOf(setPoint?.low ?? level, setPoint?.high ?? level, level);
    this.isGuessed ||= !setPoint;
    this.lastTaken = undefined;
    this.distrust();
  }

  took(level: number): void {
    this.setPoint = spanOf(level);
    this.commanded = level;
    this.lastTaken = level;
    this.isGuessed = false;
    this.surprises = [];
    this.mayHaveMoved = false;
  }

  /** Takes in a read-back, and says whether it agrees with the set point. */
  observe(reading: number | undefined): boolean {
    const { setPoint } = this;
    const { readBack, minV, maxV } = this.known.info;
    this.readBack = reading;
    if (reading === undefined && readBack === 'acknowledged') return true;
    const level = reading ?? Number.NaN;
    const isPossible = Math.abs(level - clamp(level, spanOf(minV, maxV))) <= OVER_RANGE * (maxV - minV);
    if (isPossible) this.lastReading = level;
    if (!setPoint || !this.isWithin(level, setPoint)) {
      if (setPoint) this.readingsOwed = 2;
      this.surprises = [...this.surprises, isPossible ? level : Number.NaN].slice(-READINGS_KEPT);
      return false;
    }
    if (setPoint.low < setPoint.high && !this.isSurveyed) {
      // After a failure, one reading may settle a write that was cut short, but only toward the safe bias.
      const nearEnd = spanOf(clamp(this.safeLevel, setPoint));
      const fitsBoth = this.isWithin(level, spanOf(setPoint.low)) && this.isWithin(level, spanOf(setPoint.high));
      if (this.isWithin(level, nearEnd) && !fitsBoth) this.setPoint = nearEnd;
    }
    this.readingsOwed &&= this.readingsOwed - 1;
    this.surprises = [];
    this.travel = undefined;
    this.mayHaveMoved = false;
    return true;
  }

  /** How far the last reading is from the set point, if a slow supply that is still on its way would explain it. */
  get remainingV(): number | undefined {
    const { readBack, travel, commanded } = this;
    if (readBack === undefined || commanded === undefined || !travel) return undefined;
    return this.isWithin(readBack, travel) ? Math.abs(readBack - commanded) : undefined;
  }

  get isInDoubt(): boolean {
    return this.surprises.length > 0;
  }

  /** Whether more readings would add nothing: three agree, or two show an unknown output at its safe bias. */
  get isEvidenceClear(): boolean {
    const allNear = (count: number, level: number): boolean =>
      this.surprises.length >= count &&
      this.surprises.slice(-count).every((each) => this.isWithin(each, spanOf(level)));
    return allNear(3, this.surprises.at(-1) ?? Number.NaN) || (!this.setPoint && allNear(2, this.safeLevel));
  }

  /**
   * Settles where a park starts, after readings that disagree. Their median is taken where nothing else is known, or where
   * it is nearer to the safe bias than the set point. A park from there raises no line, whichever of the two is true.
   */
  weighEvidence(): void {
    const { surprises, setPoint, safeLevel } = this;
    if (surprises.length === 0) return;
    this.surprises = [];
    this.commanded = undefined;
    const readings = surprises
      .filter(Number.isFinite)
      .sort((a, b) => Math.abs(a - safeLevel) - Math.abs(b - safeLevel));
    if (2 * readings.length <= surprises.length || (!setPoint && readings.length < 2)) {
      this.cannotBeRead();
      return;
    }
    const median = readings[(readings.length - 1) >> 1];
    const nearEnd = setPoint && clamp(safeLevel, setPoint);
    const start = nearEnd === undefined ? median : clamp(median, spanOf(safeLevel, nearEnd));
    if (start !== nearEnd) this.setPoint = spanOf(start);
    this.travel = spanOf(this.travel?.low ?? median, this.travel?.high ?? median, median, start);
    this.mayHaveMoved = false;
  }

  private isSetTo(level: number): boolean {
    return this.setPoint?.low === level && this.setPoint.high === level;
  }

  private isWithin(level: number, span: LevelSpan): boolean {
    return Math.abs(level - clamp(level, span)) <= this.known.info.toleranceV;
  }
}
