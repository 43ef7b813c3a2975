import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { CellPart } from '../cell/parts.js';
import type { Circuit } from '../model/circuit.js';
import { RADIANS_PER_DEGREE } from '../scan/direction.js';

export type ModeName = 'TM' | 'TE';

/** One Floquet mode's transmission lines at one θ. A factor scales the line's broadside length. */
export interface ModeLines {
  readonly freeOhm: number;
  readonly superstrateOhm: number;
  readonly superstrateFactor: number;
  readonly substrateOhm: number;
  readonly substrateFactor: number;
}

/**
 * Z_TE = Z0 / (√ε cos θr) and Z_TM = Z0 cos θr / √ε, in ohms, with lengths scaled by cos θr = √(1 − sin²θ / ε)
 * (Doane 2013, equations 5.1 to 5.5).
 */
export function modeLines(circuit: Circuit, mode: ModeName, thetaDeg: number): ModeLines {
  const { cellOhm, superstrateEps } = circuit;
  const cosAir = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  const cosSlab = Math.sqrt((superstrateEps - 1 + cosAir ** 2) / superstrateEps);
  const slabOhm = cellOhm / Math.sqrt(superstrateEps);
  const cosSubstrate = mode === 'TM' && circuit.substrateMode === 'tem' ? 1 : cosAir;
  return {
    freeOhm: mode === 'TM' ? cellOhm * cosAir : cellOhm / cosAir,
    superstrateOhm: mode === 'TM' ? slabOhm * cosSlab : slabOhm / cosSlab,
    superstrateFactor: cosSlab,
    substrateOhm: mode === 'TM' ? cellOhm * cosSubstrate : cellOhm / cosSubstrate,
    substrateFactor: cosSubstrate,
  };
}

/** Phase per hertz, in radians, of a line that is `lengthDeg` long at the circuit's reference frequency. */
export function radiansPerHz(circuit: Circuit, lengthDeg: number): number {
  return (lengthDeg * RADIANS_PER_DEGREE) / circuit.referenceHz;
}

/** Depth of the ground plane in force: a positioner's, a closed screen's, or the circuit's own. */
export function groundDepthDeg(circuit: Circuit, ground: CellPart | undefined): number {
  if (ground?.heightM !== undefined) return (360 * ground.heightM * circuit.referenceHz) / SPEED_OF_LIGHT_M_PER_S;
  return (ground?.closed ? circuit.screenDeg : undefined) ?? circuit.substrateDeg;
}

/** A plane that carries x-directed current: the dipoles, or a layer. */
export interface Sheet {
  readonly element: 'coupling' | 'layer' | 'layer2';
  readonly depthDeg: number;
  /** In series with the element. */
  readonly wireH: number;
}

/** The dipoles, then each layer. */
export function sheetsOf({ dipoleH, layer, layer2 }: Circuit): Sheet[] {
  const sheets: Sheet[] = [{ element: 'coupling', depthDeg: 0, wireH: dipoleH }];
  if (layer) sheets.push({ element: 'layer', depthDeg: layer.depthDeg, wireH: layer.wireH });
  if (layer && layer2) sheets.push({ element: 'layer2', depthDeg: layer2.depthDeg, wireH: layer2.wireH });
  return sheets;
}
