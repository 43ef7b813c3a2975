import { parentPort, workerData } from 'node:worker_threads';
import type { Design } from '../../../sim/model/design.js';
import { type Band, frequencyGrid } from '../../../sim/scan/band.js';
import { createTuner } from '../../../sim/tuning/tune.js';

export interface WorkerSetup {
  readonly design: Design;
  readonly band: Band;
  readonly phiDeg: readonly number[];
}

/** One θ: the worst VSWR, the least efficiency and each group's bias, as one list over φ each. */
export type Row = readonly Float64Array[];

const { design, band, phiDeg } = workerData as WorkerSetup;
const tune = createTuner(design, frequencyGrid(band));

parentPort?.on('message', (thetaDeg: number) => {
  const nodes = phiDeg.map((azimuthDeg) => tune({ thetaDeg, phiDeg: azimuthDeg }));
  const row: Row = [
    Float64Array.from(nodes, (node) => node.worstVswr),
    Float64Array.from(nodes, (node) => node.minEfficiency),
    ...design.groups.map(({ name }) => Float64Array.from(nodes, (node) => node.bias[name])),
  ];
  parentPort?.postMessage(row);
});
