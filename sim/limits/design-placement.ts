import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { Circuit } from '../model/circuit.js';
import type { Design } from '../model/design.js';
import { type Placement, placeAgainstLimits } from './placement.js';

/** The length of one electrical degree in air at the circuit's reference frequency. */
export function metresPerDegree({ referenceHz }: Circuit): number {
  return SPEED_OF_LIGHT_M_PER_S / referenceHz / 360;
}

/** h = (substrate + superstrate / √ε) / 360° × λ_ref, in metres; a movable ground plane counts at its deepest. */
export function arrayHeightM(circuit: Circuit, groups: Design['groups']): number {
  const degreeM = metresPerDegree(circuit);
  const positioner = groups.find((group) => group.kind === 'positioner');
  const substrateM = positioner?.maxHeightM ?? circuit.substrateDeg * degreeM;
  return substrateM + (circuit.superstrateDeg / Math.sqrt(circuit.superstrateEps)) * degreeM;
}

export function isLossy({ groups, fixed }: Design): boolean {
  const diodes = groups.filter((group) => group.kind === 'varactor').map((group) => group.diode);
  return [...diodes, ...Object.values(fixed)].some((part) => part.resistanceOhm > 0);
}

/** Places what a design claims: its band, cone and limits. Undefined for a full-wave model, whose height is unknown. */
export function placeDesign(design: Design): Placement | undefined {
  if (design.model.kind !== 'circuit') return undefined;
  return placeAgainstLimits({
    band: design.band,
    maxScanDeg: design.maxScanDeg,
    heightM: arrayHeightM(design.model.circuit, design.groups),
    vswr: design.vswrLimit,
    efficiency: isLossy(design) ? design.efficiencyFloor : undefined,
  });
}
