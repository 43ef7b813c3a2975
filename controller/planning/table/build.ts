import { availableParallelism } from 'node:os';
import { InputError } from '../../../sim/base/input-error.js';
import type { Design } from '../../../sim/model/design.js';
import { coneGrid, symmetryOf } from '../../../sim/model/design.js';
import { checkBand } from '../../../sim/scan/band.js';
import type { AngleGrid } from '../../../sim/scan/symmetry.js';
import { noRoom } from '../../../sim/tuning/keep-room.js';
import type { TableRow } from './rows.js';
import { DEFAULT_STEP_DEG, SOLVER_VERSION, STEP_RANGE_DEG, type Table, type TableScope, tableKey } from './table.js';
import { type TableThreads, withTableThreads } from './threads.js';

const MAX_NODES = 1_000_000;

/** Up to this many angles, a circuit of two groups is solved in about the time that a thread takes to warm up. */
const SHORT_BUILD_NODES = 20_000;

/** JSON has no infinity. */
const LARGEST_STORED = 1e6;

/** What a table covers, and how its build is run and followed. */
export interface BuildOptions extends TableScope {
  /** Default: one for each core, up to 8; half as many for a short build. */
  readonly threads?: number;
  /** Counts angles. */
  readonly onProgress?: (done: number, total: number) => void;
  /** Ends the build at once; the promise rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

function checkedGrid(design: Design, stepDeg: number): AngleGrid {
  const [finestDeg, coarsestDeg] = STEP_RANGE_DEG;
  if (!(stepDeg >= finestDeg && stepDeg <= coarsestDeg)) {
    throw new InputError(`A table's step is from ${finestDeg}° to ${coarsestDeg}°; got ${stepDeg}.`, 'out_of_range');
  }
  const grid = coneGrid(design, stepDeg);
  const nodes = grid.thetaDeg.length * grid.phiDeg.length;
  if (nodes > MAX_NODES) {
    throw new InputError(`A step of ${stepDeg}° gives ${nodes} angles; the limit is ${MAX_NODES}.`, 'too_large');
  }
  return grid;
}

/** Each thread compiles the tuner anew, on a second core. In a short build, that is as much work as the solving. */
function defaultThreads({ model, groups }: Design, nodes: number, most: number): number {
  const isShort = model.kind === 'circuit' && groups.length <= 2 && nodes <= SHORT_BUILD_NODES;
  return isShort ? Math.min(Math.ceil(availableParallelism() / 2), most) : most;
}

/** One quantity at every node, to six decimals. */
function column(rows: readonly TableRow[], index: number): number[] {
  return rows.flatMap((row) =>
    Array.from(row.lists[index], (value) => Math.round(Math.min(value, LARGEST_STORED) * 1e6) / 1e6),
  );
}

/**
 * Tunes a design at every node of its cone, in worker threads. The result does not depend on their number.
 * @throws InputError if some node has no bias with room for the design's power.
 */
export function buildTable(design: Design, options: BuildOptions = {}): Promise<Table> {
  return withTableThreads(options, (pool) => buildOn(pool, design, options));
}

/** `buildTable` on threads that have other work to do as well. */
export async function buildOn(pool: TableThreads, design: Design, options: BuildOptions): Promise<Table> {
  const band = checkBand(options.band ?? design.band, design.band);
  const { stepDeg = DEFAULT_STEP_DEG } = options;
  const grid = checkedGrid(design, stepDeg);
  const nodes = grid.thetaDeg.length * grid.phiDeg.length;
  const { threads = defaultThreads(design, nodes, pool.threads), onProgress } = options;
  const job = { ...grid, design, band, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const rows: TableRow[] = [];
  let done = 0;
  const keep = (row: TableRow): void => {
    rows[row.index] = row;
    done += grid.phiDeg.length;
    onProgress?.(done, nodes);
  };
  await Promise.all(
    Array.from({ length: Math.min(threads, grid.thetaDeg.length) }, () => pool.run('solveRows', job, keep)),
  );
  options.signal?.throwIfAborted();
  const [tightest] = rows.flatMap((row) => row.tightest ?? []).sort((a, b) => a.mostDbm - b.mostDbm);
  if (tightest) throw noRoom(design, tightest.mostDbm, tightest);
  return {
    key: tableKey(design, { band, stepDeg }),
    solverVersion: SOLVER_VERSION,
    design: design.name,
    band,
    stepDeg,
    ...(design.powerDbm !== undefined && { powerDbm: design.powerDbm }),
    symmetry: symmetryOf(design),
    groups: design.groups.map(({ name }) => name),
    ...grid,
    biasV: design.groups.map((_, index) => column(rows, 3 + index)),
    worstVswr: column(rows, 0),
    minEfficiency: column(rows, 1),
    ...(design.coPolarFloor !== undefined && { minCoPolarEfficiency: column(rows, 2) }),
  };
}
