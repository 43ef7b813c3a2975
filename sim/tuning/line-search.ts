/** How hard a search tries. Lengths are on axes that run from 0 to 1. */
export interface Effort {
  /** How many of the scan's local minima are refined. */
  readonly starts: number;
  readonly tolerance: number;
}

export interface Minimum<Place> {
  readonly at: Place;
  readonly cost: number;
}

/** Carries a scan from one search to the next, where costs can only have risen in between. */
export interface ScanMemory {
  /** By node; each search updates them. */
  readonly costs: number[];
  /** A node that already cost more than this is not tried again. */
  ceiling: number;
}

export function blankMemory(): ScanMemory {
  return { costs: [], ceiling: Infinity };
}

export function isRuledOut({ costs, ceiling }: ScanMemory, node: number): boolean {
  return node < costs.length && costs[node] > ceiling;
}

const GOLDEN_STEP = (3 - Math.sqrt(5)) / 2;

/**
 * The lowest `cost` on [0, 1]: a scan of `steps` intervals, then a golden-section search round each of the best local
 * minima. It only compares costs, so kinks and jumps do no harm.
 */
export function searchLine(
  cost: (x: number) => number,
  steps: number,
  effort: Effort,
  memory: ScanMemory = blankMemory(),
): Minimum<number> {
  const scan = memory.costs;
  for (let i = 0; i <= steps; i++) if (!isRuledOut(memory, i)) scan[i] = cost(i / steps);
  const dips: number[] = [];
  for (let i = 0; i <= steps; i++) {
    if ((i === 0 || scan[i] < scan[i - 1]) && (i === steps || scan[i] <= scan[i + 1])) dips.push(i);
  }
  if (dips.length > effort.starts) dips.sort((a, b) => scan[a] - scan[b]).length = effort.starts;
  let best = { at: 0, cost: Infinity };
  for (const dip of dips) {
    if (isRuledOut(memory, dip)) scan[dip] = cost(dip / steps);
    const found = refine(cost, { at: dip / steps, cost: scan[dip] }, 1 / steps, effort.tolerance);
    if (found.cost < best.cost) best = found;
  }
  return best;
}

function refine(
  cost: (x: number) => number,
  start: Minimum<number>,
  reach: number,
  tolerance: number,
): Minimum<number> {
  let { at, cost: least } = start;
  let low = Math.max(0, at - reach);
  let high = Math.min(1, at + reach);
  // A minimum on an end of the range is common, and one look inward settles it.
  if ((at === 0 || at === 1) && cost(Math.abs(at - tolerance)) >= least) return start;
  while (high - low > tolerance) {
    const x = high - at > at - low ? at + GOLDEN_STEP * (high - at) : at - GOLDEN_STEP * (at - low);
    const tried = cost(x);
    if (tried < least) {
      if (x > at) low = at;
      else high = at;
      at = x;
      least = tried;
    } else if (x > at) high = x;
    else low = x;
  }
  return { at, cost: least };
}
