import { columns, type NumberColumn } from '../cell/columns.js';
import type { Slice } from '../cell/slice.js';
import { lowestPeak } from './envelope.js';
import { CLIFF, type Minimum, type SearchSettings, searchLine } from './line-search.js';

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
  private readonly weight: NumberColumn;
  private readonly floor: number;

  constructor(
    private readonly range: ElastanceRange,
    efficiencyFloor: number,
    private readonly effort: SearchSettings,
    mostPoints: number,
  ) {
    [this.weight] = columns(1, mostPoints);
    this.floor = efficiencyFloor > 0 ? efficiencyFloor + FLOOR_MARGIN : -1;
  }

  /**
   * |Γ|² where the floor holds, and `CLIFF` plus the shortfall where it does not. So any state that holds the floor beats
   * any that does not, and loss can never buy VSWR.
   */
  costAt(slice: Slice, k: number, elastance: number): number {
    const shortfall = this.floor - slice.efficiency(k, elastance);
    return shortfall > 0 ? CLIFF + shortfall : 1 - slice.accepted(k, elastance);
  }

  /** The elastance whose highest `costAt` is lowest. */
  solve(slice: Slice): Minimum<number> {
    const { low, high, steps } = this.range;
    if (low === high) return { at: low, cost: this.worstCost(slice, low) };
    if (slice.shape !== 'general') return this.solveSeries(slice);
    const span = Math.log(high / low);
    const { at, cost } = searchLine((x) => this.worstCost(slice, low * Math.exp(x * span)), steps, this.effort);
    return { at: low * Math.exp(at * span), cost };
  }

  private worstCost(slice: Slice, elastance: number): number {
    let worst = 0;
    for (let k = 0; k < slice.count; k++) {
      const cost = this.costAt(slice, k, elastance);
      if (cost > worst) worst = cost;
    }
    return worst;
  }

  /**
   * In series with the load, 1 / efficiency and 1 / (1 − |Γ|²) are parabolas in elastance. So the floor leaves one
   * interval, and the worst VSWR has one minimum in it.
   */
  private solveSeries(slice: Slice): Minimum<number> {
    const { count, centre, width2, e0 } = slice;
    let { low, high } = this.range;
    const limit = this.floor > 0 ? 1 / (this.floor + FLOOR_MARGIN) : Infinity;
    for (let k = 0; k < count && low <= high; k++) {
      const reach2 = e0[k] * limit - width2[k];
      if ((centre[k] - low) ** 2 > reach2 || (high - centre[k]) ** 2 > reach2) {
        const reach = reach2 < 0 ? -Infinity : Math.sqrt(reach2);
        if (centre[k] - reach > low) low = centre[k] - reach;
        if (centre[k] + reach < high) high = centre[k] + reach;
      }
    }
    if (low > high) {
      const { at, cost } = this.mostPower(slice, e0, this.range.low, this.range.high);
      return { at, cost: CLIFF + this.floor - 1 / cost };
    }
    if (slice.shape === 'lossy-feed') return this.solveLossyFeed(slice, low, high);
    const { at, cost } = this.mostPower(slice, slice.a0, low, high);
    return { at, cost: 1 - 1 / cost };
  }

  /** The feed's loss varies slowly with elastance, so each pass holds it at the last pass's answer. */
  private solveLossyFeed(slice: Slice, low: number, high: number): Minimum<number> {
    const { count, centre, a0, a1, a2 } = slice;
    let at = (low + high) / 2;
    for (let pass = 0; pass < LOSSY_FEED_PASSES; pass++) {
      for (let k = 0; k < count; k++) this.weight[k] = a0[k] + (at - centre[k]) * (a1[k] + (at - centre[k]) * a2[k]);
      at = this.mostPower(slice, this.weight, low, high).at;
    }
    return { at, cost: this.worstCost(slice, at) };
  }

  /** Where the least of `numerator` / (t² + width2) is greatest; the cost is its reciprocal. */
  private mostPower(slice: Slice, numerator: NumberColumn, low: number, high: number): Minimum<number> {
    const { weight } = this;
    for (let k = 0; k < slice.count; k++) weight[k] = 1 / (Math.abs(numerator[k]) + LEAST_POWER);
    return lowestPeak(slice, weight, low, high);
  }
}
