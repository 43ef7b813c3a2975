// What a table build's threads run. Each thread loads this anew, so it imports the tuner and nothing else.
import type { Design } from '../../../sim/model/design.js';
import { type Band, frequencyGrid } from '../../../sim/scan/band.js';
import type { AngleGrid } from '../../../sim/scan/symmetry.js';
import { createTuner } from '../../../sim/tuning/tune.js';

export interface TableJob extends AngleGrid {
  readonly design: Design;
  readonly band: Band;
  /** In memory that the threads share: how many rows they have taken. */
  readonly taken: Int32Array;
}

/** One θ. */
export interface TableRow {
  readonly index: number;
  /** The worst VSWR, the least efficiency and each group's bias, as one list over φ each. */
  readonly lists: readonly Float64Array[];
}

/** Takes one θ after another until none is left, so no thread waits to be handed its next. */
export function solveRows(job: TableJob, _context: unknown, report: (row: TableRow) => void): void {
  const { design, band, thetaDeg, phiDeg, taken } = job;
  const tune = createTuner(design, frequencyGrid(band));
  for (let index = Atomics.add(taken, 0, 1); index < thetaDeg.length; index = Atomics.add(taken, 0, 1)) {
    const nodes = phiDeg.map((azimuthDeg) => tune({ thetaDeg: thetaDeg[index], phiDeg: azimuthDeg }));
    const lists = [
      Float64Array.from(nodes, (node) => node.worstVswr),
      Float64Array.from(nodes, (node) => node.minEfficiency),
      ...design.groups.map(({ name }) => Float64Array.from(nodes, (node) => node.bias[name])),
    ];
    report({ index, lists });
  }
}
