// What a table build's threads run. Each thread loads this anew, so it imports the tuner and nothing else.
import type { Design } from '../../../sim/model/design.js';
import { type Band, frequencyGrid } from '../../../sim/scan/band.js';
import { createTuner } from '../../../sim/tuning/tune.js';

export interface RowSetup {
  readonly design: Design;
  readonly band: Band;
  readonly phiDeg: readonly number[];
}

/** One θ: the worst VSWR, the least efficiency and each group's bias, as one list over φ each. */
export type TableRow = readonly Float64Array[];

/** A thread serves one build, so it needs one tuner. */
let tuner: ReturnType<typeof createTuner> | undefined;

export function solveRow(thetaDeg: number, { design, band, phiDeg }: RowSetup): TableRow {
  tuner ??= createTuner(design, frequencyGrid(band));
  const tune = tuner;
  const nodes = phiDeg.map((azimuthDeg) => tune({ thetaDeg, phiDeg: azimuthDeg }));
  return [
    Float64Array.from(nodes, (node) => node.worstVswr),
    Float64Array.from(nodes, (node) => node.minEfficiency),
    ...design.groups.map(({ name }) => Float64Array.from(nodes, (node) => node.bias[name])),
  ];
}
