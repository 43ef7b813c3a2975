import { availableParallelism } from 'node:os';
import { InputError } from '../../../sim/base/input-error.js';
import type { Design } from '../../../sim/model/design.js';
import { coneGrid, symmetryOf } from '../../../sim/model/design.js';
import { checkBand } from '../../../sim/scan/band.js';
import type { AngleGrid } from '../../../sim/scan/symmetry.js';
import { withEfficiencyMargin } from '../../../sim/tuning/tune.js';
import { ThreadPool } from '../../config/host/thread-pool.js';
import { DEFAULT_STEP_DEG, SOLVER_VERSION, type Table, type TableScope, tableKey } from './table.js';
import type { RowSetup, solveRow, TableRow } from './worker.js';

export const STEP_RANGE_DEG = [0.1, 30] as const;
const MAX_NODES = 1_000_000;

/** Each thread has a heap of its own, so memory sets this limit. */
const MAX_THREADS = 8;

/** JSON has no infinity. */
const LARGEST_STORED = 1e6;

/** What a table covers, and how its build is run and followed. */
export interface BuildOptions extends TableScope {
  /** Default: one for each core, up to 8. */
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

/** Hands out one θ at a time, to whichever thread is free. */
async function solveRows(setup: RowSetup, thetaDeg: readonly number[], options: BuildOptions): Promise<TableRow[]> {
  const { threads = Math.min(availableParallelism(), MAX_THREADS), onProgress, signal } = options;
  const pool = new ThreadPool<typeof solveRow>(new URL('worker.js', import.meta.url), 'solveRow', {
    threads: Math.min(threads, thetaDeg.length),
    context: setup,
    signal,
  });
  let done = 0;
  const solve = async (rowDeg: number): Promise<TableRow> => {
    const row = await pool.run(rowDeg);
    onProgress?.(++done * setup.phiDeg.length, thetaDeg.length * setup.phiDeg.length);
    return row;
  };
  try {
    return await Promise.all(thetaDeg.map(solve));
  } finally {
    await pool.close();
  }
}

/** One quantity at every node, to six decimals. */
function column(rows: readonly TableRow[], index: number): number[] {
  return rows.flatMap((row) =>
    Array.from(row[index], (value) => Math.round(Math.min(value, LARGEST_STORED) * 1e6) / 1e6),
  );
}

/** Tunes a design at every node of its cone, in worker threads. The result does not depend on their number. */
export async function buildTable(design: Design, options: BuildOptions = {}): Promise<Table> {
  options.signal?.throwIfAborted();
  const band = checkBand(options.band ?? design.band, design.band);
  const { stepDeg = DEFAULT_STEP_DEG } = options;
  const grid = checkedGrid(design, stepDeg);
  const cautious = withEfficiencyMargin(design);
  const rows = await solveRows({ design: cautious, band, phiDeg: grid.phiDeg }, grid.thetaDeg, options);
  return {
    key: tableKey(design, { band, stepDeg }),
    solverVersion: SOLVER_VERSION,
    design: design.name,
    band,
    stepDeg,
    symmetry: symmetryOf(design),
    groups: design.groups.map(({ name }) => name),
    ...grid,
    biasV: design.groups.map((_, index) => column(rows, 2 + index)),
    worstVswr: column(rows, 0),
    minEfficiency: column(rows, 1),
  };
}
