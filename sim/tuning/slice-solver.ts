import { type Column, columns } from '../circuit/columns.js';
import type { Slice } from '../circuit/slice.js';
import { lowestPeak } from './envelope.js';
import { type Effort, searchLine } from './line-search.js';

/** Efficiency held in hand, so that rounding on the way back to volts cannot break the floor. */
const FLOOR_MARGIN = 1e-7;
/** Keeps a parabola's weight finite at a frequency where no power passes. */
const LEAST_POWER = 1e-30;
const LOSSY_FEED_PASSES = 3;

/** Elastances, in 1/F, and the intervals that a scan between them needs. */
export interface ElastanceRange {
  readonly low: number;
  readonly high: number;
  readonly steps: number;
}

/** Finds the best elastance of the one part that a slice varies. */
export class SliceSolver {
  private readonly weight: Column;
  private readonly floor: number;

  constructor(
    private readonly range: ElastanceRange,
    efficiencyFloor: number,
    private readonly effort: Effort,
    mostPoints: number,
  ) {
    [this.weight] = columns(1, mostPoints);
    this.floor = efficiencyFloor > 0 ? efficiencyFloor + FLOOR_MARGIN : -1;
  }

  /**
   * |Γ|² where the floor holds, and 1 plus the shortfall where it does not. So any state that holds the floor beats
   * any that does not, and loss can never buy VSWR.
   */
  costAt(slice: Slice, k: number, elastance: number): number {
    const shortfall = this.floor - slice.efficiency(k, elastance);
    return shortfall > 0 ? 1 + shortfall : 1 - slice.accepted(k, elastance);
  }

  /** The highest `costAt` over the slice. */
  cost(slice: Slice, elastance: number): number {
    let worst = 0;
    for (let k = 0; k < slice.count; k++) {
      const cost = this.costAt(slice, k, elastance);
      if (cost > worst) worst = cost;
    }
    return worst;
  }

  solve(slice: Slice): number {
    const { low, high, steps } = this.range;
    if (low === high) return low;
    if (slice.shape !== 'general') return this.solveSeries(slice);
    const span = Math.log(high / low);
    const found = searchLine((x) => this.cost(slice, low * Math.exp(x * span)), steps, this.effort);
    return low * Math.exp(found.at * span);
  }

  /**
   * In series with the load, 1 / efficiency and 1 / (1 − |Γ|²) are parabolas in elastance. So the floor leaves one
   * interval, and the worst VSWR has one minimum in it. A lossy feed's slowly varying share is held at the last answer.
   */
  private solveSeries(slice: Slice): number {
    const { count, centre, width2, a0, a1, a2, e0 } = slice;
    const { weight } = this;
    let { low, high } = this.range;
    const limit = this.floor > 0 ? 1 / (this.floor + FLOOR_MARGIN) : Infinity;
    for (let k = 0; k < count && low <= high; k++) {
      const reach2 = e0[k] * limit - width2[k];
      if ((centre[k] - low) ** 2 > reach2 || (high - centre[k]) ** 2 > reach2) {
        const reach = reach2 < 0 ? -Infinity : Math.sqrt(reach2);
        low = Math.max(low, centre[k] - reach);
        high = Math.min(high, centre[k] + reach);
      }
    }
    if (low > high) {
      for (let k = 0; k < count; k++) weight[k] = 1 / Math.max(e0[k], LEAST_POWER);
      return lowestPeak(slice, weight, this.range.low, this.range.high);
    }
    let elastance = (low + high) / 2;
    for (let pass = slice.shape === 'series' ? 1 : LOSSY_FEED_PASSES; pass > 0; pass--) {
      for (let k = 0; k < count; k++) {
        const t = elastance - centre[k];
        const accepted = a0[k] + t * (a1[k] + t * a2[k]);
        weight[k] = 1 / Math.max(accepted, LEAST_POWER);
      }
      elastance = lowestPeak(slice, weight, low, high);
    }
    return elastance;
  }
}
