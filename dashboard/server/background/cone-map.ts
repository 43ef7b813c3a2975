import { lookup } from '../../../controller/table/lookup.js';
import type { Table } from '../../../controller/table/table.js';
import type { Band } from '../../../sim/band.js';
import type { Design } from '../../../sim/design.js';
import { BROADSIDE, type Direction } from '../../../sim/direction.js';
import { type Score, scorer } from '../../../sim/sweep.js';
import { coneGrid, symmetryOf } from '../../../sim/symmetry.js';
import { solveBias } from '../../../sim/tuning/margin.js';
import type { Bias } from '../../../sim/tuning-state.js';
import type { ConeMap } from '../messages.js';

const THETA_STEP_DEG = 2;
const PHI_STEP_DEG = 3;

export interface MapJob {
  readonly design: Design;
  readonly band: Band;
  /** Given for the design's whole band. A narrower one is tuned on the spot, as a scan's is. */
  readonly table?: Table;
}

function layerOf(scores: readonly (readonly Score[])[]): ConeMap['tuned'] {
  return {
    worstVswr: scores.map((ring) => ring.map(({ worstVswr }) => worstVswr)),
    minEfficiency: scores.map((ring) => ring.map(({ minEfficiency }) => minEfficiency)),
  };
}

export function computeConeMap({ design, band, table }: MapJob): ConeMap {
  const biasAt = (direction: Direction): Bias =>
    table ? lookup(table, design, direction) : solveBias(design, direction, band);
  const frozenBias = biasAt(BROADSIDE);
  const { thetaDeg } = coneGrid(design, THETA_STEP_DEG);
  const { phiDeg } = coneGrid(design, PHI_STEP_DEG);
  const scores = thetaDeg.map((theta) =>
    phiDeg.map((phi) => {
      const direction = { thetaDeg: theta, phiDeg: phi };
      const score = scorer(design, direction, band);
      return { tuned: score(biasAt(direction)), frozen: score(frozenBias) };
    }),
  );
  const [tuned, frozen] = (['tuned', 'frozen'] as const).map((key) =>
    layerOf(scores.map((ring) => ring.map((both) => both[key]))),
  );
  return { band, symmetry: symmetryOf(design), thetaDeg, phiDeg, tuned, frozen, frozenBias };
}
