/** How hard a search tries. Lengths are on axes that run from 0 to 1. */
export interface SearchSettings {
  /** How many of the scan's local minima are refined. */
  readonly starts: number;
  readonly tolerance: number;
}

export interface Minimum<Place> {
  readonly at: Place;
  readonly cost: number;
}

/** A cost above this belongs to a state that misses a constraint. Where it falls this far, it may drop to anything. */
export const CLIFF = 1;
/** A second cliff: a cost above this belongs to a state that leaves a diode no room for the RF power. */
export const NO_ROOM = 3;

/** Carries a scan from one search to the next, where costs can only have risen in between. */
export interface ScanMemory {
  /** By node: its cost or, at a local minimum, the least that a descent from it could reach. */
  readonly bottoms: number[];
  /** By node: its `Spare`, where the search has one. */
  readonly spares: number[];
  /** A node whose bottom is above this is not tried again. */
  ceiling: number;
}

/** At the point last costed: the room over the swing, less 1. It is smooth where the cost jumps past `NO_ROOM`. */
export type Spare = () => number;

export function blankMemory(): ScanMemory {
  return { bottoms: [], spares: [], ceiling: Infinity };
}

export function isRuledOut({ bottoms, ceiling }: ScanMemory, node: number): boolean {
  return node < bottoms.length && bottoms[node] > ceiling;
}

/** In a golden-section bracket, a convex dip is less than 3 times as deep as the bracket's ends are high. */
const DEPTH_PER_RISE = 4;

/** The least that a dip could hold, where its lowest point costs `least` and the bracket's higher end `most`. */
function bottomOf(least: number, most: number): number {
  const bottom = least - DEPTH_PER_RISE * (most - least);
  if (least > NO_ROOM) return bottom > NO_ROOM ? bottom : 0;
  return bottom > (least > CLIFF ? CLIFF : 0) ? bottom : 0;
}

const GOLDEN_STEP = (3 - Math.sqrt(5)) / 2;

/**
 * The lowest `cost` on [0, 1]: a scan of `steps` intervals, then a golden-section search round each of the best local
 * minima. It only compares costs, so kinks and jumps do no harm.
 */
export function searchLine(
  cost: (x: number) => number,
  steps: number,
  effort: SearchSettings,
  memory: ScanMemory = blankMemory(),
  spare?: Spare,
): Minimum<number> {
  const { bottoms, spares } = memory;
  const dips: Minimum<number>[] = [];
  let before = Infinity;
  let here = Infinity;
  for (let node = 0; node <= steps + 1; node++) {
    let after = Infinity;
    if (node <= steps && !isRuledOut(memory, node)) {
      after = cost(node / steps);
      bottoms[node] = after;
      if (spare) spares[node] = spare();
    }
    if (here < before && here <= after) {
      let rank = dips.length;
      for (; rank > 0 && dips[rank - 1].cost > here; rank--) dips[rank] = dips[rank - 1];
      dips[rank] = { at: (node - 1) / steps, cost: here };
      bottoms[node - 1] = 0;
    }
    before = here;
    here = after;
  }
  let best = { at: 0, cost: Infinity };
  for (let rank = 0; rank < dips.length && rank < effort.starts; rank++) {
    const edge = spare && minimumOnEdge(cost, spare, dips[rank], steps, memory, effort.tolerance);
    const found = edge ?? refine(cost, dips[rank], 1 / steps, effort.tolerance, best.cost);
    bottoms[Math.round(dips[rank].at * steps)] = found.bottom;
    if (found.cost < best.cost) best = found;
  }
  return best;
}

/** The spare that an edge is placed at, give or take as much. */
const EDGE_SPARE = 2e-4;
const MOST_SECANTS = 6;

/**
 * A dip beside a node with no room mostly has its minimum just where the room runs out. Secants on the spare find that
 * place in a third of a golden section's steps. Undefined if it is no minimum.
 */
function minimumOnEdge(
  cost: (x: number) => number,
  spare: Spare,
  dip: Minimum<number>,
  steps: number,
  { bottoms, spares }: ScanMemory,
  tolerance: number,
): (Minimum<number> & { bottom: number }) | undefined {
  const node = Math.round(dip.at * steps);
  const beyond = node > 0 && bottoms[node - 1] > NO_ROOM ? node - 1 : Math.min(steps, node + 1);
  if (!(bottoms[beyond] > NO_ROOM && spares[beyond] < 0 && spares[node] > 2 * EDGE_SPARE)) return undefined;
  let last = beyond / steps;
  let lastSpare = spares[beyond];
  let at = dip.at;
  let atSpare = spares[node];
  for (let step = 0; step < MOST_SECANTS; step++) {
    const next = at + ((last - at) * (atSpare - EDGE_SPARE)) / (atSpare - lastSpare);
    if (!((next - dip.at) * (beyond / steps - next) > 0)) return undefined;
    last = at;
    lastSpare = atSpare;
    at = next;
    const least = cost(at);
    atSpare = spare();
    if (Math.abs(atSpare - EDGE_SPARE) > EDGE_SPARE) continue;
    const isMinimum =
      least <= dip.cost &&
      cost(Math.max(0, at - 2 * tolerance)) >= least &&
      cost(Math.min(1, at + 2 * tolerance)) >= least;
    return isMinimum ? { at, cost: least, bottom: least } : undefined;
  }
  return undefined;
}

/** Gives up once the dip cannot beat `rival`. */
function refine(
  cost: (x: number) => number,
  start: Minimum<number>,
  reach: number,
  tolerance: number,
  rival: number,
): Minimum<number> & { bottom: number } {
  let { at, cost: least } = start;
  let low = Math.max(0, at - reach);
  let high = Math.min(1, at + reach);
  // A minimum on an end of the range is common, and one look inward settles it.
  if ((at === 0 || at === 1) && cost(Math.abs(at - tolerance)) >= least) return { at, cost: least, bottom: least };
  let lowCost = Infinity;
  let highCost = Infinity;
  let bottom = 0;
  while (high - low > tolerance && bottom <= rival) {
    let x = high - at > at - low ? at + GOLDEN_STEP * (high - at) : at - GOLDEN_STEP * (at - low);
    let tried = cost(x);
    if (tried < least) {
      const beaten = at;
      const beatenCost = least;
      at = x;
      least = tried;
      x = beaten;
      tried = beatenCost;
    }
    if (x > at) {
      high = x;
      highCost = tried;
    } else {
      low = x;
      lowCost = tried;
    }
    bottom = bottomOf(least, Math.max(lowCost, highCost));
  }
  return { at, cost: least, bottom };
}
