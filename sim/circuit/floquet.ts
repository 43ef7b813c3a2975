import { over, scaled, squareRoot, times } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { CellPart } from '../cell/parts.js';
import type { Circuit } from '../model/circuit.js';
import { type Medium, refractiveIndex, slabsOf, substrateOf } from '../model/media.js';
import { RADIANS_PER_DEGREE } from '../scan/direction.js';

export type ModeName = 'TM' | 'TE';

/** One medium as a transmission line. `factor` scales its broadside length; loss makes both complex. */
export interface ModeLine {
  readonly ohm: Complex;
  readonly factor: Complex;
}

/** One Floquet mode's transmission lines at one θ. */
export interface ModeLines {
  readonly freeOhm: number;
  readonly substrate: ModeLine;
  /** From the dipoles upward, without those of no thickness. */
  readonly slabs: readonly (ModeLine & { readonly lengthDeg: number })[];
}

/**
 * With n = √(εμ − sin²θ), the wavenumber along z over that of free space: Z_TE = Z0·μ / n and Z_TM = Z0·n / ε, in ohms
 * (Doane 2013, equations 5.1 to 5.3). A TM wave that vertical feeds guide keeps its broadside values (5.4, 5.5).
 */
export function modeLines(circuit: Circuit, mode: ModeName, thetaDeg: number): ModeLines {
  const { cellOhm } = circuit;
  const cosAir = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  const lineIn = (medium: Medium, cosTheta: number): ModeLine => {
    const eps = scaled({ re: 1, im: -medium.lossTangent }, medium.eps);
    const mu = scaled({ re: 1, im: -medium.magneticLossTangent }, medium.mu);
    const product = times(eps, mu);
    const index = squareRoot({ re: product.re - 1 + cosTheta ** 2, im: product.im });
    return {
      ohm: scaled(mode === 'TM' ? over(index, eps) : over(mu, index), cellOhm),
      factor: scaled(index, 1 / refractiveIndex(medium)),
    };
  };
  return {
    freeOhm: mode === 'TM' ? cellOhm * cosAir : cellOhm / cosAir,
    substrate: lineIn(substrateOf(circuit), mode === 'TM' && circuit.substrateMode === 'tem' ? 1 : cosAir),
    slabs: slabsOf(circuit)
      .filter(({ thicknessDeg }) => thicknessDeg > 0)
      .map((slab) => ({ ...lineIn(slab, cosAir), lengthDeg: slab.thicknessDeg })),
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
