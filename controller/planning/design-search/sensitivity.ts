import { availableParallelism } from 'node:os';
import { InputError } from '../../../sim/base/input-error.js';
import type { Design } from '../../../sim/model/design.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { check, missOf } from '../../../sim/synthesis/scoring.js';
import { type Deviation, describeDeviation, deviationsOf, type Tolerance } from '../../../sim/synthesis/tolerance.js';
import { withEfficiencyMargin } from '../../../sim/tuning/tune.js';
import { findFlaws } from '../../config/design/consistency.js';
import { ThreadPool } from '../../config/host/thread-pool.js';

/** The worst case over the cone and the band, with the diodes retuned in each direction. */
export interface RetunedScore {
  readonly worstVswr: number;
  readonly minEfficiency: number;
  /** Where it is furthest past the design's limits, or nearest them. */
  readonly worstAt: Direction;
  /** Whether it meets all of the design's limits. */
  readonly passed: boolean;
}

/** What is left of a design when it is built a little wrong, one thing at a time. */
export interface Sensitivity {
  readonly tolerance: Tolerance;
  readonly asDesigned: RetunedScore;
  readonly deviations: readonly (Deviation & RetunedScore)[];
  /** Whether the design and all its deviations meet the limits. */
  readonly passed: boolean;
}

/** How a sensitivity report is run and followed. */
export interface SensitivityOptions {
  /** Default: one for each core. */
  readonly threads?: number;
  /** Counts the designs that have been retuned. */
  readonly onProgress?: (done: number, total: number) => void;
}

/**
 * One design, tuned as its table would be, on a worker thread.
 * @threadTask
 */
export function retune(design: Design): RetunedScore {
  const score = check(withEfficiencyMargin(design));
  const { worstVswr, minEfficiency, worstAt } = score;
  return { worstVswr, minEfficiency, worstAt, passed: missOf(design, score) <= 0 };
}

/** @throws InputError if a tolerance is so great that it leaves no sound design. */
export function checkDeviations(design: Design, tolerance: Tolerance): void {
  for (const deviation of deviationsOf(design, tolerance)) {
    const [flaw] = findFlaws(deviation.design);
    if (flaw)
      throw new InputError(`With ${describeDeviation(deviation)}, ${flaw[1]} Give a smaller ${deviation.kind}.`);
  }
}

/** Retunes a design at each end of each tolerance that has a place in it. */
export async function findSensitivity(
  design: Design,
  tolerance: Tolerance,
  options: SensitivityOptions = {},
): Promise<Sensitivity> {
  const { threads = availableParallelism(), onProgress } = options;
  const cases = deviationsOf(design, tolerance);
  checkDeviations(design, tolerance);
  const pool = new ThreadPool<{ retune: typeof retune }>(import.meta.url, { threads });
  let done = 0;
  const follow = async (each: Design): Promise<RetunedScore> => {
    const score = await pool.run('retune', each);
    onProgress?.(++done, cases.length + 1);
    return score;
  };
  try {
    const scores = await Promise.all([design, ...cases.map((each) => each.design)].map(follow));
    const deviations = cases.map(({ kind, place, amount }, i) => ({ kind, place, amount, ...scores[i + 1] }));
    return { tolerance, asDesigned: scores[0], deviations, passed: scores.every(({ passed }) => passed) };
  } finally {
    await pool.close();
  }
}
