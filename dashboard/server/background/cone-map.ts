import { biasAt } from '../../../controller/planning/table/lookup.js';
import { coneGrid, symmetryOf } from '../../../sim/model/design.js';
import { tuningFor } from '../../../sim/model/group.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { type BandResponse, predictor } from '../../../sim/prediction/sweep.js';
import type { Band } from '../../../sim/scan/band.js';
import { BROADSIDE, type Direction } from '../../../sim/scan/direction.js';
import type { ConeMap } from '../protocol/messages.js';
import type { Model } from './model.js';

const THETA_STEP_DEG = 2;
const PHI_STEP_DEG = 3;

type NodeFigures = Pick<BandResponse, 'worstVswr' | 'minEfficiency' | 'minCoPolarEfficiency' | 'rf'>;

function layerOf(nodes: readonly (readonly NodeFigures[])[]): ConeMap['tuned'] {
  const gridOf = <Value>(pick: (node: NodeFigures) => Value): Value[][] => nodes.map((ring) => ring.map(pick));
  return {
    worstVswr: gridOf((node) => node.worstVswr),
    minEfficiency: gridOf((node) => node.minEfficiency),
    minCoPolarEfficiency:
      nodes[0][0].minCoPolarEfficiency === null ? null : gridOf((node) => node.minCoPolarEfficiency ?? 0),
    maxPowerDbm: gridOf((node) => node.rf.maxPowerDbm),
  };
}

/** A band's map as JSON. */
export function computeConeMap(band: Band, model: Model): string {
  const { design } = model;
  const frozenBias = biasAt(model, BROADSIDE, band);
  const { thetaDeg } = coneGrid(design, THETA_STEP_DEG);
  const { phiDeg } = coneGrid(design, PHI_STEP_DEG);
  const predict = predictor(design, band);
  const score = (direction: Direction, bias: Bias): NodeFigures => {
    const { worstVswr, minEfficiency, minCoPolarEfficiency, rf } = predict(direction, tuningFor(design, bias));
    return { worstVswr, minEfficiency, minCoPolarEfficiency, rf };
  };
  const scores = thetaDeg.map((theta) =>
    phiDeg.map((phi) => {
      const direction = { thetaDeg: theta, phiDeg: phi };
      return { tuned: score(direction, biasAt(model, direction, band)), frozen: score(direction, frozenBias) };
    }),
  );
  const [tuned, frozen] = (['tuned', 'frozen'] as const).map((key) =>
    layerOf(scores.map((ring) => ring.map((both) => both[key]))),
  );
  const map: ConeMap = { band, symmetry: symmetryOf(design), thetaDeg, phiDeg, tuned, frozen, frozenBias };
  return JSON.stringify(map);
}
