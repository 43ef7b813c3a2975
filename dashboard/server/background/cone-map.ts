import { coneGrid, symmetryOf } from '../../../sim/model/design.js';
import { type Score, scorer } from '../../../sim/prediction/sweep.js';
import type { Band } from '../../../sim/scan/band.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import type { ConeMap } from '../protocol/messages.js';
import { biasAt, type Model } from './model.js';

const THETA_STEP_DEG = 2;
const PHI_STEP_DEG = 3;

function layerOf(scores: readonly (readonly Score[])[]): ConeMap['tuned'] {
  return {
    worstVswr: scores.map((ring) => ring.map(({ worstVswr }) => worstVswr)),
    minEfficiency: scores.map((ring) => ring.map(({ minEfficiency }) => minEfficiency)),
  };
}

/** A band's map as JSON. */
export function computeConeMap(band: Band, model: Model): string {
  const { design } = model;
  const frozenBias = biasAt(model, BROADSIDE, band);
  const { thetaDeg } = coneGrid(design, THETA_STEP_DEG);
  const { phiDeg } = coneGrid(design, PHI_STEP_DEG);
  const scores = thetaDeg.map((theta) =>
    phiDeg.map((phi) => {
      const direction = { thetaDeg: theta, phiDeg: phi };
      const score = scorer(design, direction, band);
      return { tuned: score(biasAt(model, direction, band)), frozen: score(frozenBias) };
    }),
  );
  const [tuned, frozen] = (['tuned', 'frozen'] as const).map((key) =>
    layerOf(scores.map((ring) => ring.map((both) => both[key]))),
  );
  const map: ConeMap = { band, symmetry: symmetryOf(design), thetaDeg, phiDeg, tuned, frozen, frozenBias };
  return JSON.stringify(map);
}
