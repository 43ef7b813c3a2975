import type { Design } from '../../../sim/model/design.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import {
  coneDirections,
  type DirectionScore,
  directionScorer,
  judgeScores,
  type Verification,
  type VerifyOptions,
  verifyCone,
} from '../../../sim/prediction/verify.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { lookup } from './lookup.js';
import type { Table } from './table.js';
import type { TableThreads } from './threads.js';

/** The directions that a thread takes at a time. */
const BATCH = 256;

/** The limits to verify a table against, and how its bias is read. */
export interface TableVerifyOptions extends Omit<VerifyOptions, 'band' | 'directions'> {
  /** Default: `lookup`. */
  readonly biasAt?: (direction: Direction) => Bias;
}

function directionsFor(table: Table, design: Design): Direction[] {
  return coneDirections(design, table.stepDeg / (2 * Math.ceil(table.stepDeg / 2)));
}

/**
 * Verifies what a table gives at its nodes, half-way between them and at the centres of its cells. A coarse table is
 * checked at about 1° all the same.
 */
export function verifyTable(table: Table, design: Design, options: TableVerifyOptions = {}): Verification {
  const { biasAt = (direction) => lookup(table, design, direction), ...rest } = options;
  return verifyCone(design, biasAt, { ...rest, band: table.band, directions: directionsFor(table, design) });
}

interface VerifyJob {
  readonly table: Table;
  readonly design: Design;
  readonly points?: number;
  /** In memory that the threads share: how many batches they have taken. */
  readonly taken: Int32Array;
}

/** Takes one batch after another until none is left, and reports the scores of each with its number. */
export function scoreBatches(
  { table, design, points, taken }: VerifyJob,
  _context: unknown,
  report: (batch: readonly [at: number, scores: DirectionScore[]]) => void,
): void {
  const directions = directionsFor(table, design);
  const scoreAt = directionScorer(design, { band: table.band, points });
  for (let at = Atomics.add(taken, 0, 1); at * BATCH < directions.length; at = Atomics.add(taken, 0, 1)) {
    const batch = directions.slice(at * BATCH, (at + 1) * BATCH);
    report([at, batch.map((direction) => scoreAt(direction, lookup(table, design, direction)))]);
  }
}

/** `verifyTable` in worker threads. The result does not depend on their number. */
export async function verifyOn(
  pool: TableThreads,
  table: Table,
  design: Design,
  options: Omit<TableVerifyOptions, 'biasAt'>,
): Promise<Verification> {
  const { points, onProgress } = options;
  const job = { table, design, points, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const total = directionsFor(table, design).length;
  const batches: DirectionScore[][] = [];
  let done = 0;
  const keep = ([at, scores]: readonly [number, DirectionScore[]]): void => {
    batches[at] = scores;
    done += scores.length;
    onProgress?.(done, total);
  };
  await Promise.all(Array.from({ length: pool.threads }, () => pool.run('scoreBatches', job, keep)));
  return judgeScores(design, batches.flat(), { ...options, band: table.band });
}
