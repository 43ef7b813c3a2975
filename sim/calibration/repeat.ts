import { type Complex, gammaAt, magnitude, minus, plus, type Reflection, times } from './reflection.js';

/** Neighbouring points of pure noise correlate by chance, by 1 / √points. This many times that is not taken for drift. */
const CHANCE_SIGMAS = 3;

/**
 * Splits the mean power of some values along frequency in two. The smooth part is what neighbouring points share,
 * |mean dᵢ₊₁ · conj dᵢ|, whatever delay turns it. The rest is noise.
 */
export function splitPower(values: readonly Complex[]): { smooth: number; noise: number } {
  const power = values.reduce((sum, value) => sum + magnitude(value) ** 2, 0) / values.length;
  const pairs = values.slice(1).map((value, i) => times(value, { re: values[i].re, im: -values[i].im }));
  const shared = Math.min(power, magnitude(pairs.reduce(plus)) / pairs.length);
  const smooth = shared > (CHANCE_SIGMAS * (power - shared)) / Math.sqrt(pairs.length) ? shared : 0;
  return { smooth, noise: power - smooth };
}

/** Two sweeps at one bias differ by drift, which is smooth, and by noise, given as the RMS |Γ| of one sweep. */
export function compareRepeat(first: Reflection, second: Reflection): { noise: number; drift: number } {
  const changes = first.frequencyHz.map((_, point) => minus(gammaAt(second, point), gammaAt(first, point)));
  const { smooth, noise } = splitPower(changes);
  return { noise: Math.sqrt(noise / 2), drift: Math.sqrt(smooth) };
}
