import { gammaAt, magnitude, minus, plus, type Reflection, times } from './reflection.js';

/** Neighbouring points of pure noise correlate by chance, by 1 / √points. This many times that is not taken for drift. */
const CHANCE_SIGMAS = 3;

/**
 * Splits the difference between two sweeps at one bias in two. Drift is smooth, so it is the part that neighbouring
 * points share: |mean dᵢ₊₁ · conj dᵢ|, whatever delay turns it. The rest is noise, given as the RMS |Γ| of one sweep.
 */
export function compareRepeat(first: Reflection, second: Reflection): { noise: number; drift: number } {
  const changes = first.frequencyHz.map((_, point) => minus(gammaAt(second, point), gammaAt(first, point)));
  const power = changes.reduce((sum, change) => sum + magnitude(change) ** 2, 0) / changes.length;
  const pairs = changes.slice(1).map((change, i) => times(change, { re: changes[i].re, im: -changes[i].im }));
  const shared = Math.min(power, magnitude(pairs.reduce(plus)) / pairs.length);
  const driftPower = shared > (CHANCE_SIGMAS * (power - shared)) / Math.sqrt(pairs.length) ? shared : 0;
  return { noise: Math.sqrt((power - driftPower) / 2), drift: Math.sqrt(driftPower) };
}
