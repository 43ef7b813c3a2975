import { columns, type NumberColumn } from '../cell/columns.js';
import type { Slice } from '../cell/slice.js';
import type { Design } from '../model/design.js';
import { lowestPeak } from './envelope.js';
import { Intervals } from './intervals.js';
import { leastShortfall } from './level-set.js';
import { CLIFF, type Minimum, NO_ROOM, type SearchSettings, searchLine } from './line-search.js';
import type { SwingLimits } from './swing-limits.js';

/** Efficiency held in hand, so that rounding on the way back to volts cannot break the floor. */
const FLOOR_MARGIN = 1e-7;
/** Keeps a parabola's weight finite at a frequency where no power passes. */
const LEAST_POWER = 1e-30;
const LOSSY_FEED_PASSES = 3;
/** Each round removes one stretch that has no room; two nearly always do. */
const MOST_ROOM_ROUNDS = 12;

/** Elastances, in 1/F, and the intervals that a scan between them needs. */
export interface ElastanceRange {
  readonly low: number;
  readonly high: number;
  readonly steps: number;
}

function raised(floor = 0): number {
  return floor > 0 ? floor + FLOOR_MARGIN : -1;
}

/** Rises with a load, which may be infinite, from `NO_ROOM` to 1 above it. */
function overloadCost(load: number): number {
  return NO_ROOM + 1 - 1 / (1 + Math.sqrt(load));
}

/** Finds the best elastance of the one part that a slice varies. */
export class SliceSolver {
  /** `room` drops every other aim, and seeks the state that has room for the most power. */
  goal: 'match' | 'room' = 'match';
  /** Set by `solve`: the held groups' room over their swing, less 1, at the elastance that ignores room. */
  spare = Number.NaN;
  private readonly weight: NumberColumn;
  private readonly floor: number;
  private readonly coPolarFloor: number;
  /** The elastances that have room, as far as is known, and a copy for a search to use up. */
  private readonly allowed = new Intervals();
  private readonly left = new Intervals();

  constructor(
    private readonly range: ElastanceRange,
    floors: Pick<Design, 'efficiencyFloor' | 'coPolarFloor'>,
    private readonly limits: SwingLimits | undefined,
    private readonly effort: SearchSettings,
    mostPoints: number,
  ) {
    [this.weight] = columns(1, mostPoints);
    this.floor = raised(floors.efficiencyFloor);
    this.coPolarFloor = raised(floors.coPolarFloor);
  }

  /**
   * By frequency: |Γ|² where the floors hold, `CLIFF` plus the shortfall where they do not, and above `NO_ROOM` where a diode has no
   * room. So room comes before the floors and the floors before the match, and loss can never buy VSWR. Valid until the next call.
   */
  costsAt(slice: Slice, elastance: number): NumberColumn {
    const { limits, weight: costs } = this;
    for (let k = 0; k < slice.count; k++) costs[k] = this.matchCostAt(slice, k, elastance);
    if (!limits || (this.goal === 'match' && limits.worstLoad(slice, elastance) <= 1)) return costs;
    for (let k = 0; k < slice.count; k++) {
      const load = limits.load(slice, k, elastance);
      if (load > 1 || this.goal === 'room') costs[k] = overloadCost(load);
    }
    return costs;
  }

  private matchCostAt(slice: Slice, k: number, elastance: number): number {
    let shortfall = this.floor - slice.efficiency(k, elastance);
    if (slice.hasCoPolar) shortfall = Math.max(shortfall, this.coPolarFloor - slice.coPolar(k, elastance));
    return shortfall > 0 ? CLIFF + shortfall : 1 - slice.accepted(k, elastance);
  }

  private worstMatchCost(slice: Slice, elastance: number): number {
    let worst = 0;
    for (let k = 0; k < slice.count; k++) {
      const cost = this.matchCostAt(slice, k, elastance);
      if (cost > worst) worst = cost;
    }
    return worst;
  }

  private worstCost(slice: Slice, elastance: number): number {
    const load = this.limits ? this.limits.worstLoad(slice, elastance) : 0;
    return load > 1 || this.goal === 'room' ? overloadCost(load) : this.worstMatchCost(slice, elastance);
  }

  /** The elastance whose highest cost is lowest. */
  solve(slice: Slice): Minimum<number> {
    const { low, high } = this.range;
    this.spare = Number.NaN;
    if (low === high) return { at: low, cost: this.worstCost(slice, low) };
    if (slice.shape === 'pointwise' || this.goal === 'room') return this.scan(slice);
    this.allowed.reset(low, high);
    const best = this.solveAllowed(slice);
    return this.limits ? this.keepRoom(slice, this.limits, best) : best;
  }

  private scan(slice: Slice): Minimum<number> {
    const { low, high, steps } = this.range;
    const span = Math.log(high / low);
    const { at, cost } = searchLine((x) => this.worstCost(slice, low * Math.exp(x * span)), steps, this.effort);
    return { at: low * Math.exp(at * span), cost };
  }

  /** Removes what has no room round the best answer so far, and solves again. Most answers have room at once. */
  private keepRoom(slice: Slice, limits: SwingLimits, unlimited: Minimum<number>): Minimum<number> {
    const { allowed } = this;
    const load = limits.worstLoad(slice, unlimited.at);
    this.spare = 1 / Math.sqrt(limits.heldLoad) - 1;
    if (load <= 1) return unlimited;
    limits.keepHeld(slice, allowed);
    let best = unlimited;
    for (let round = 0; round < MOST_ROOM_ROUNDS && allowed.count > 0; round++) {
      limits.removeAround(slice, best.at, allowed);
      if (allowed.count === 0) break;
      best = this.solveAllowed(slice);
      if (limits.worstLoad(slice, best.at) <= 1) return best;
    }
    return { at: unlimited.at, cost: overloadCost(load) };
  }

  private solveAllowed(slice: Slice): Minimum<number> {
    if (slice.shape === 'general' || slice.hasCoPolar) return this.solveByLevels(slice);
    const { count, low, high } = this.allowed;
    let best = this.solveSeries(slice, low[0], high[0]);
    for (let i = 1; i < count; i++) {
      const found = this.solveSeries(slice, low[i], high[i]);
      if (found.cost < best.cost) best = found;
    }
    return best;
  }

  private solveByLevels(slice: Slice): Minimum<number> {
    const { left, allowed } = this;
    const floors = [{ terms: slice.radiatedTerms, share: this.floor }];
    if (slice.hasCoPolar) floors.push({ terms: slice.coPolarTerms, share: this.coPolarFloor });
    left.copy(allowed);
    for (const { terms, share } of floors) if (share > 0) left.keep(slice, terms, share + FLOOR_MARGIN);
    if (left.count > 0) {
      left.copy(left);
      return leastShortfall(slice, [{ terms: slice.acceptedTerms, share: 1 }], left);
    }
    left.copy(allowed);
    const { at, cost } = leastShortfall(slice, floors, left);
    return { at, cost: CLIFF + cost };
  }

  /**
   * In series with the load, 1 / efficiency and 1 / (1 − |Γ|²) are parabolas in elastance. So the floor leaves one
   * interval, and the worst VSWR has one minimum in it.
   */
  private solveSeries(slice: Slice, from: number, to: number): Minimum<number> {
    const { count, centre, width2 } = slice;
    const e0 = slice.radiatedTerms.q0;
    let low = from;
    let high = to;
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
      const { at, cost } = this.mostPower(slice, e0, from, to);
      return { at, cost: CLIFF + this.floor - 1 / cost };
    }
    if (slice.shape === 'lossy-feed') return this.solveLossyFeed(slice, low, high);
    const { at, cost } = this.mostPower(slice, slice.acceptedTerms.q0, low, high);
    return { at, cost: 1 - 1 / cost };
  }

  /** The feed's loss varies slowly with elastance, so each pass holds it at the last pass's answer. */
  private solveLossyFeed(slice: Slice, low: number, high: number): Minimum<number> {
    const { count, centre } = slice;
    const { q0: a0, q1: a1, q2: a2 } = slice.acceptedTerms;
    let at = (low + high) / 2;
    for (let pass = 0; pass < LOSSY_FEED_PASSES; pass++) {
      for (let k = 0; k < count; k++) this.weight[k] = a0[k] + (at - centre[k]) * (a1[k] + (at - centre[k]) * a2[k]);
      at = this.mostPower(slice, this.weight, low, high).at;
    }
    return { at, cost: this.worstMatchCost(slice, at) };
  }

  /** Where the least of `numerator` / (t² + width2) is greatest; the cost is its reciprocal. */
  private mostPower(slice: Slice, numerator: NumberColumn, low: number, high: number): Minimum<number> {
    const { weight } = this;
    for (let k = 0; k < slice.count; k++) weight[k] = 1 / (Math.abs(numerator[k]) + LEAST_POWER);
    return lowestPeak(slice, weight, low, high);
  }
}
