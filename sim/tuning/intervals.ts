import type { Quadratics, Slice } from '../cell/slice.js';

/** The slope at an end that no level set has made. */
const WALL = Number.POSITIVE_INFINITY;

/** Elastances, as intervals that do not overlap. Each end keeps the steepness of the ratio that last moved it. */
export class Intervals {
  count = 0;
  readonly low: number[] = [0.5];
  readonly high: number[] = [0.5];
  private readonly lowSlope: number[] = [0.5];
  private readonly highSlope: number[] = [0.5];

  reset(low: number, high: number): void {
    this.count = 0;
    this.add(low, high, WALL, WALL);
  }

  /** Takes the intervals of `other`, with every end a wall. */
  copy(other: Intervals): void {
    const { count, low, high } = other;
    this.count = 0;
    for (let i = 0; i < count; i++) this.add(low[i], high[i], WALL, WALL);
  }

  private add(low: number, high: number, lowSlope: number, highSlope: number): void {
    const i = this.count++;
    this.low[i] = low;
    this.high[i] = high;
    this.lowSlope[i] = lowSlope;
    this.highSlope[i] = highSlope;
  }

  private drop(i: number): void {
    const last = --this.count;
    this.low[i] = this.low[last];
    this.high[i] = this.high[last];
    this.lowSlope[i] = this.lowSlope[last];
    this.highSlope[i] = this.highSlope[last];
  }

  /** Removes what lies strictly between `from` and `to`. */
  remove(from: number, to: number, fromSlope = WALL, toSlope = WALL): void {
    const { low, high } = this;
    for (let i = this.count - 1; i >= 0; i--) {
      if (to <= low[i] || from >= high[i]) continue;
      if (from >= low[i]) {
        if (to <= high[i]) this.add(to, high[i], toSlope, this.highSlope[i]);
        high[i] = from;
        this.highSlope[i] = fromSlope;
      } else if (to <= high[i]) {
        low[i] = to;
        this.lowSlope[i] = toSlope;
      } else this.drop(i);
    }
  }

  /**
   * Keeps the elastances at which a ratio of the slice is at least `level` at every frequency, or with a `sign` of −1,
   * at most. Each frequency keeps or removes what lies between the roots of one quadratic.
   */
  keep({ count, centre, width2 }: Slice, { q0, q1, q2 }: Quadratics, level: number, sign = 1): void {
    for (let k = 0; k < count && this.count > 0; k++) {
      const a = sign * (q2[k] - level);
      const b = sign * q1[k];
      const c = sign * (q0[k] - level * width2[k]);
      if (this.count === 1) {
        const first = this.low[0] - centre[k];
        const last = this.high[0] - centre[k];
        const holdsAtEnds = c + first * (b + first * a) >= 0 && c + last * (b + last * a) >= 0;
        if (holdsAtEnds && (b + 2 * a * first >= 0 || b + 2 * a * last <= 0)) continue;
      }
      const discriminant = b * b - 4 * a * c;
      if (!(discriminant > 0)) {
        if (!(a >= 0 && c >= 0)) this.count = 0;
        continue;
      }
      const root = Math.sqrt(discriminant);
      const half = -0.5 * (b < 0 ? b - root : b + root);
      const left = Math.min(half / a, c / half);
      const right = Math.max(half / a, c / half);
      const leftSlope = root / (left * left + width2[k]);
      const rightSlope = root / (right * right + width2[k]);
      if (a > 0 || Object.is(a, 0)) this.remove(centre[k] + left, centre[k] + right, leftSlope, rightSlope);
      else {
        this.remove(Number.NEGATIVE_INFINITY, centre[k] + left, WALL, leftSlope);
        this.remove(centre[k] + right, Number.POSITIVE_INFINITY, rightSlope, WALL);
      }
    }
  }

  /** Where the tangents at an interval's ends cross, which is near the peak of the ratios that bound it. */
  likelyPeak(i: number): number {
    const rise = this.lowSlope[i];
    const fall = this.highSlope[i];
    let share = fall / (rise + fall);
    if (!(share >= 0)) share = rise === fall ? 0.5 : 1;
    return this.low[i] + share * (this.high[i] - this.low[i]);
  }
}
