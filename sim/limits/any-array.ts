// Limits for any passive, reciprocal array over a ground plane.

import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { Band } from '../scan/band.js';
import { RADIANS_PER_DEGREE } from '../scan/direction.js';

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

/**
 * B ≤ μ_r k0 h · bound / K_n (3.73).
 * @param bound That of the polarisation and the scan, from `polarisation.ts`.
 */
export function bandwidthLimit(centreKh: number, factor: number, bound: number, permeability = 1): number {
  return (permeability * centreKh * bound) / factor;
}

/** f_high / f_low ≤ 1 / (1 − μ_r k_low h · bound / K_n) (3.74); Infinity where the array can be high-pass. */
export function ratioLimit(lowKh: number, factor: number, bound: number, permeability = 1): number {
  const share = bandwidthLimit(lowKh, factor, bound, permeability);
  return share < 1 ? 1 / (1 - share) : Infinity;
}

/** h / λ_low = K_n / (2π μ_r · bound): the least height of a high-pass array (3.77). */
export function highPassHeightWavelengths(factor: number, bound: number, permeability = 1): number {
  return factor / (2 * Math.PI * permeability * bound);
}

/** P_A = B ℓ / cos θ_max (1.1; 1.2 with ℓ from the efficiency). */
export function figureOfMerit(band: Band, lossNp: number, maxScanDeg: number): number {
  return (fractionalBandwidth(band) * lossNp) / Math.cos(maxScanDeg * RADIANS_PER_DEGREE);
}

/** P_A ≤ π μ_r k0 h (3.80). */
export function figureOfMeritLimit(band: Band, heightM: number, permeability = 1): number {
  return Math.PI * permeability * electricalHeight(heightM, centreHz(band));
}
