import type { Score } from '../cell/response.js';
import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import { hasLossyMedia } from '../model/media.js';
import { circuitStackup, meanPermeability, type Stackup, stackupHeightM, stackupOf } from '../model/stackup.js';
import { type Placement, placeAgainstLimits } from './placement.js';

/** From the ground plane to the top of a circuit's last slab; a movable ground plane counts at its deepest. */
export function arrayHeightM(circuit: Circuit, groups: Design['groups']): number {
  return stackupHeightM(circuitStackup(circuit, groups));
}

/** Whether anything absorbs power: a part, a medium, or the divider between joined halves. */
export function isLossy({ model, groups, fixed, halves }: Design): boolean {
  if (halves === 'joined' || (model.kind === 'circuit' && hasLossyMedia(model.circuit))) return true;
  const diodes = groups.filter((group) => group.kind === 'varactor').map((group) => group.diode);
  return [...diodes, ...Object.values(fixed)].some((part) => part.resistanceOhm > 0);
}

/** Places a design's band and cone, with the match that it reaches over them. */
export function placeStackup(design: Design, stackup: Stackup, { worstVswr, minEfficiency }: Score): Placement {
  const performance = {
    band: design.band,
    maxScanDeg: design.maxScanDeg,
    heightM: stackupHeightM(stackup),
    vswr: worstVswr,
    efficiency: isLossy(design) ? minEfficiency : undefined,
  };
  return placeAgainstLimits(performance, meanPermeability(stackup));
}

/** Places what a design claims: its band, cone and limits. Undefined for an imported model, whose height is unknown. */
export function placeDesign(design: Design): Placement | undefined {
  const stackup = stackupOf(design);
  return (
    stackup && placeStackup(design, stackup, { worstVswr: design.vswrLimit, minEfficiency: design.efficiencyFloor })
  );
}
