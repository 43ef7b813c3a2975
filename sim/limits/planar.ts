// Limits for arrays whose currents all lie in one plane, with no superstrate.
import { RADIANS_PER_DEGREE } from '../scan/direction.js';

/** Relative permittivity and permeability. */
export interface Material {
  readonly eps: number;
  readonly mu: number;
}

export const AIR: Material = { eps: 1, mu: 1 };

/** √(μ/ε): wave impedance over that of free space. */
export function relativeImpedance({ eps, mu }: Material): number {
  return Math.sqrt(mu / eps);
}

/** f_high / f_low = π / arctan Ω − 1, from the cut-off Ω after Richards' transformation (4.12, 4.13). */
export function ratioFromCutoff(cutoff: number): number {
  return Math.PI / Math.atan(cutoff) - 1;
}

/** The widest ratio at broadside, at any height: Ω = K_n √(ε/μ) (4.11, 4.15). */
export function planarRatioLimit(factor: number, substrate: Material = AIR): number {
  return ratioFromCutoff(factor / relativeImpedance(substrate));
}

/** B ≤ k0 h μ cos θ / K_n for TE (4.17), and k0 h (μ − sin²θ / ε) / (K_n cos θ) for TM (4.18). */
export function scannedPlanarBandwidthLimit(
  centreKh: number,
  factor: number,
  thetaDeg: number,
  { eps, mu }: Material = AIR,
): { te: number; tm: number } {
  const cos = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  return {
    te: (centreKh * mu * cos) / factor,
    tm: (centreKh * (mu - (1 - cos ** 2) / eps)) / (factor * cos),
  };
}
