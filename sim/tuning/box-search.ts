import {
  isRuledOut,
  type Minimum,
  type ScanMemory,
  type SearchSettings,
  type Spare,
  searchLine,
} from './line-search.js';

type BoxPoint = readonly number[];
type Cost = (at: BoxPoint) => number;
type GridNode = Minimum<BoxPoint> & { readonly index: number };

/** Most intervals on an axis of the opening grid, by the number of axes, from three up. */
const MOST_STEPS = [14, 6];
const MOST_MOVES = 400;
const MOST_RESTARTS = 6;

/**
 * The lowest `cost` in the unit box, which has one axis for each entry of `steps`, the intervals that a scan of that
 * axis needs. Past two axes: a grid, then Nelder–Mead from each of its best local minima.
 */
export function searchBox(
  cost: Cost,
  steps: readonly number[],
  effort: SearchSettings,
  memory: ScanMemory,
  spare?: Spare,
): Minimum<BoxPoint> {
  if (steps.length === 0) return { at: [], cost: cost([]) };
  if (steps.length === 1) {
    const found = searchLine((x) => cost([x]), steps[0], effort, memory, spare);
    return { at: [found.at], cost: found.cost };
  }
  if (steps.length === 2) return searchPlane(cost, steps, effort, memory);
  const grid = steps.map((wanted) => Math.min(wanted, MOST_STEPS[steps.length - 3] ?? 3));
  let best: Minimum<BoxPoint> = { at: steps.map(() => 0), cost: Infinity };
  for (const dip of gridDips(cost, grid, memory).slice(0, effort.starts)) {
    const found = descend(cost, dip, 1 / Math.max(...grid), effort.tolerance);
    memory.bottoms[dip.index] = found.cost;
    if (found.cost < best.cost) best = found;
  }
  return best;
}

/** One line search inside another, which follows a narrow valley or the edge of a constraint as no simplex can. */
function searchPlane(
  cost: Cost,
  steps: readonly number[],
  effort: SearchSettings,
  memory: ScanMemory,
): Minimum<BoxPoint> {
  const across = (y: number): Minimum<number> => searchLine((x) => cost([x, y]), steps[0], effort);
  const y = searchLine((tried) => across(tried).cost, steps[1], effort, memory).at;
  const found = across(y);
  return { at: [found.at, y], cost: found.cost };
}

/** The grid's nodes that no neighbour along an axis undercuts, best first. */
function gridDips(cost: Cost, steps: readonly number[], memory: ScanMemory): GridNode[] {
  const strides = [1];
  for (const count of steps) strides.push(strides[strides.length - 1] * (count + 1));
  const nodes: GridNode[] = [];
  for (let index = 0; index < strides[steps.length]; index++) {
    const at = steps.map((count, axis) => (Math.floor(index / strides[axis]) % (count + 1)) / count);
    if (isRuledOut(memory, index)) nodes.push({ index, at, cost: Infinity });
    else {
      memory.bottoms[index] = cost(at);
      nodes.push({ index, at, cost: memory.bottoms[index] });
    }
  }
  const isDip = (node: Minimum<BoxPoint>, index: number): boolean =>
    node.at.every(
      (x, axis) =>
        !(x > 0 && nodes[index - strides[axis]].cost <= node.cost) &&
        !(x < 1 && nodes[index + strides[axis]].cost < node.cost),
    );
  const dips = nodes.filter((node, index) => node.cost < Infinity && isDip(node, index));
  for (const { index } of dips) memory.bottoms[index] = 0;
  return dips.sort(byCost);
}

function byCost(first: Minimum<BoxPoint>, second: Minimum<BoxPoint>): number {
  return first.cost - second.cost;
}

/** A simplex can collapse on a kink or a wall short of the minimum, so it is started afresh until that gains nothing. */
function descend(cost: Cost, start: Minimum<BoxPoint>, size: number, tolerance: number): Minimum<BoxPoint> {
  let best = start;
  for (let restart = 0; restart < MOST_RESTARTS; restart++) {
    const found = nelderMead(cost, best, size / (restart + 1), tolerance);
    const gain = best.cost - found.cost;
    best = found;
    if (restart > 0 && gain < tolerance / 10) break;
  }
  return best;
}

/** Reflects a coordinate in the walls of the box. Moving it onto a wall would flatten a simplex there for good. */
function mirrored(x: number): number {
  const turn = Math.abs(x) % 2;
  return turn > 1 ? 2 - turn : turn;
}

/** Nelder and Mead's simplex method, with the usual coefficients. */
function nelderMead(cost: Cost, start: Minimum<BoxPoint>, size: number, tolerance: number): Minimum<BoxPoint> {
  const visit = (at: BoxPoint): Minimum<BoxPoint> => ({ at, cost: cost(at.map(mirrored)) });
  const along = (from: BoxPoint, to: BoxPoint, share: number): Minimum<BoxPoint> =>
    visit(from.map((x, axis) => x + share * (to[axis] - x)));
  const last = start.at.length;
  let simplex = [start, ...start.at.map((x, axis) => visit(start.at.with(axis, x > 0.5 ? x - size : x + size)))];
  for (let move = 0; move < MOST_MOVES && spread(simplex.sort(byCost)) > tolerance; move++) {
    const [best, worst] = [simplex[0], simplex[last]];
    const centre = centroid(simplex, last);
    let trial = along(centre, worst.at, -1);
    if (trial.cost < best.cost) {
      const further = along(centre, worst.at, -2);
      if (further.cost < trial.cost) trial = further;
    } else if (trial.cost >= simplex[last - 1].cost) {
      trial = along(centre, worst.at, trial.cost < worst.cost ? -0.5 : 0.5);
    }
    if (trial.cost < worst.cost) simplex[last] = trial;
    else simplex = simplex.map((vertex) => (vertex === best ? best : along(best.at, vertex.at, 0.5)));
  }
  const [lowest] = simplex.sort(byCost);
  return { at: lowest.at.map(mirrored), cost: lowest.cost };
}

/** Mean of the first `count` vertices. */
function centroid(simplex: readonly Minimum<BoxPoint>[], count: number): BoxPoint {
  return simplex[0].at.map((_, axis) => {
    let sum = 0;
    for (let vertex = 0; vertex < count; vertex++) sum += simplex[vertex].at[axis];
    return sum / count;
  });
}

/** Furthest that any vertex lies from the first, along any axis. */
function spread(simplex: readonly Minimum<BoxPoint>[]): number {
  const origin = simplex[0].at;
  let furthest = 0;
  for (const { at } of simplex) {
    for (let axis = 0; axis < at.length; axis++) furthest = Math.max(furthest, Math.abs(at[axis] - origin[axis]));
  }
  return furthest;
}
