// Limits for any passive, reciprocal array of constant linear polarisation over a ground plane.

import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { Band } from '../scan/band.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';

/** k·h = 2π f h / c, in radians. */
export function electricalHeight(heightM: number, frequencyHz: number): number {
  return (2 * Math.PI * frequencyHz * heightM) / SPEED_OF_LIGHT_M_PER_S;
}

/** f0 = √(f_low · f_high). */
export function centreHz({ lowHz, highHz }: Band): number {
  return Math.sqrt(lowHz * highHz);
}

/** B = (f_high − f_low) / f0. */
export function fractionalBandwidth(band: Band): number {
  return (band.highHz - band.lowHz) / centreHz(band);
}

/** cos θ cos²φ + sec θ sin²φ: how much scanning shrinks the bandwidth limit (3.62). Greatest in the H-plane. */
function scanPenalty({ thetaDeg, phiDeg }: Direction): number {
  const cosTheta = Math.cos(thetaDeg * RADIANS_PER_DEGREE);
  const tmShare = Math.cos(phiDeg * RADIANS_PER_DEGREE) ** 2;
  return cosTheta * tmShare + (1 - tmShare) / cosTheta;
}

/** B ≤ μ_r k0 h / (K_n · penalty) (3.73). */
export function bandwidthLimit(centreKh: number, factor: number, direction: Direction, permeability = 1): number {
  return (permeability * centreKh) / (factor * scanPenalty(direction));
}

/** f_high / f_low ≤ 1 / (1 − μ_r k_low h / (K_n · penalty)) (3.74); Infinity where the array can be high-pass. */
export function ratioLimit(lowKh: number, factor: number, direction: Direction, permeability = 1): number {
  const share = bandwidthLimit(lowKh, factor, direction, permeability);
  return share < 1 ? 1 / (1 - share) : Infinity;
}

/** h / λ_low = K_n / (2π μ_r cos θ): the least height of a high-pass array that scans to θ (3.77). */
export function highPassHeightWavelengths(factor: number, thetaDeg: number, permeability = 1): number {
  return factor / (2 * Math.PI * permeability * Math.cos(thetaDeg * RADIANS_PER_DEGREE));
}

/** P_A = B ℓ / cos θ_max (1.1; 1.2 with ℓ from the efficiency). */
export function figureOfMerit(band: Band, lossNp: number, maxScanDeg: number): number {
  return (fractionalBandwidth(band) * lossNp) / Math.cos(maxScanDeg * RADIANS_PER_DEGREE);
}

/** P_A ≤ π μ_r k0 h (3.80). */
export function figureOfMeritLimit(band: Band, heightM: number, permeability = 1): number {
  return Math.PI * permeability * electricalHeight(heightM, centreHz(band));
}
