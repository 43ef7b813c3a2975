import type { Design } from '../../../sim/model/design.js';
import { type Band, frequencyGrid } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import type { AngleGrid } from '../../../sim/scan/symmetry.js';
import { createTuner, type Tuned, withEfficiencyMargin } from '../../../sim/tuning/tune.js';

export interface TableJob extends AngleGrid {
  readonly design: Design;
  readonly band: Band;
  /** In memory that the threads share: how many rows they have taken. */
  readonly taken: Int32Array;
}

/** One θ. */
export interface TableRow {
  readonly index: number;
  /** The worst VSWR, the least efficiency, its co-polar part and each group's bias, as one list over φ each. */
  readonly lists: readonly Float64Array[];
  /** Once this thread has met a direction with no room: the worst so far, and the most power that has room there. */
  readonly tightest?: Direction & { readonly mostDbm: number };
}

/** Takes one θ after another until none is left, so no thread waits to be handed its next. */
export function solveRows(job: TableJob, _context: unknown, report: (row: TableRow) => void): void {
  const { band, thetaDeg, phiDeg, taken } = job;
  const design = withEfficiencyMargin(job.design);
  const grid = frequencyGrid(band);
  let tuner = createTuner(design, grid);
  let tightest: TableRow['tightest'];
  const tune = (direction: Direction): Tuned => {
    const tuned = tuner(direction);
    const { roomHeld, safePowerDbm: mostDbm = Number.NEGATIVE_INFINITY } = tuned;
    if (roomHeld) return tuned;
    // The table will be refused. What is left to find is the power that would do, and few directions lower it further.
    if (!tightest || mostDbm < tightest.mostDbm) tightest = { ...direction, mostDbm };
    tuner = createTuner({ ...design, powerDbm: Number.isFinite(mostDbm) ? tightest.mostDbm : undefined }, grid);
    return tuned;
  };
  for (let index = Atomics.add(taken, 0, 1); index < thetaDeg.length; index = Atomics.add(taken, 0, 1)) {
    const nodes = phiDeg.map((azimuthDeg) => tune({ thetaDeg: thetaDeg[index], phiDeg: azimuthDeg }));
    const lists = [
      Float64Array.from(nodes, (node) => node.worstVswr),
      Float64Array.from(nodes, (node) => node.minEfficiency),
      Float64Array.from(nodes, (node) => node.minCoPolarEfficiency ?? 0),
      ...design.groups.map(({ name }) => Float64Array.from(nodes, (node) => node.bias[name])),
    ];
    report({ index, lists, tightest });
  }
}
