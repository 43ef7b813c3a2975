// Bounds on the Fano integral ∫ ω⁻² ln(1/|Γ|) dω by polarisation, each as a multiple of π·μ_r·h/c: the bound at
// broadside for a constant one. In that unit the ground plane's inductances are L_TE = cos θ and L_TM = sec θ.
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';

/**
 * - `linear`: constant and linear (3.62).
 * - `dual-linear`: two such arrays at right angles, made circular by a hybrid with a matched fourth port.
 * - `circular`: one lossless feed; TE and TM are equal at every frequency, and in quadrature at mid-band (3.65).
 * - `circular-mid-band`: one lossless feed; one mode below mid-band, the other above, and circular between (3.68).
 * - `any`: free to change with frequency (3.70).
 */
export type PolarisationKind = 'linear' | 'dual-linear' | 'circular' | 'circular-mid-band' | 'any';

/** 1 / (cos θ cos²φ + sec θ sin²φ) (3.62). Least in the H-plane. */
export function linearBound({ thetaDeg, phiDeg }: Direction): number {
  const cosTheta = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  const tmShare = Math.cos(phiDeg * RADIANS_PER_DEGREE) ** 2;
  return 1 / (cosTheta * tmShare + (1 - tmShare) / cosTheta);
}

/** The worse of an x- and a y-polarised array. */
export function dualLinearBound({ thetaDeg, phiDeg }: Direction): number {
  return Math.min(linearBound({ thetaDeg, phiDeg }), linearBound({ thetaDeg, phiDeg: phiDeg - 90 }));
}

/** L_TE + L_TM (3.70). */
export function anyPolarisationBound({ thetaDeg }: Direction): number {
  const cosTheta = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  return cosTheta + 1 / cosTheta;
}

/**
 * (3.59) for a ratio α(s) of one mode to the other that has a zero at s = σ0 and a pole at −σ0; 0 where (3.58) shows
 * that no array has that polarisation. Either mode may be the numerator, so the better choice counts.
 * @param dcRatio α(0).
 * @param centreKh μ_r·k·h at ω = σ0.
 */
function allPassBound({ thetaDeg }: Direction, dcRatio: number, centreKh: number): number {
  const cosTheta = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  const boundWith = (numerator: number, denominator: number): number => {
    const [withPole, withZero] = [numerator - 1 / centreKh, denominator + 1 / centreKh];
    return withPole > 0 ? (withPole * withZero * (1 + dcRatio ** 2)) / (withPole + withZero * dcRatio ** 2) : 0;
  };
  return Math.max(boundWith(cosTheta, 1 / cosTheta), boundWith(1 / cosTheta, cosTheta));
}

/** α = (s − σ0) / (s + σ0), whose axial ratio is ω/σ0 or its inverse. At broadside, 1 − 1/(kh)² (3.67). */
export function circularBound(direction: Direction, centreKh: number): number {
  return allPassBound(direction, 1, centreKh);
}

/** The same α times −(s/σ0)². At broadside, 1 + 1/(kh) (3.69). */
export function midBandCircularBound(direction: Direction, centreKh: number): number {
  return allPassBound(direction, 0, centreKh);
}
