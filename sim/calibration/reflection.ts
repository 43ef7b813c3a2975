import { magnitude, minus, plus, times } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import { vswrFromAccepted } from '../cell/response.js';

/** Γ against frequency, relative to 50 Ω. Plain lists, so that it survives JSON. */
export interface Reflection {
  readonly frequencyHz: readonly number[];
  readonly re: readonly number[];
  readonly im: readonly number[];
}

/** A wave of this amplitude after a delay: A · exp(−j 2π f τ). */
export function delayed(amplitude: number, frequencyHz: number, delayS: number): Complex {
  const phaseRad = -2 * Math.PI * frequencyHz * delayS;
  return { re: amplitude * Math.cos(phaseRad), im: amplitude * Math.sin(phaseRad) };
}

export function gammaAt({ re, im }: Reflection, point: number): Complex {
  return { re: re[point], im: im[point] };
}

export function reflectionOf(
  frequencyHz: ArrayLike<number>,
  gamma: (frequencyHz: number, point: number) => Complex,
): Reflection {
  const values = Array.from(frequencyHz, gamma);
  return { frequencyHz: Array.from(frequencyHz), re: values.map(({ re }) => re), im: values.map(({ im }) => im) };
}

export function mapReflection(
  reflection: Reflection,
  change: (gamma: Complex, frequencyHz: number, point: number) => Complex,
): Reflection {
  return reflectionOf(reflection.frequencyHz, (hz, point) => change(gammaAt(reflection, point), hz, point));
}

export function vswrOf({ re, im }: Reflection): number[] {
  return re.map((_, point) => vswrFromAccepted(1 - re[point] ** 2 - im[point] ** 2));
}

/** A ratio of amplitudes, from decibels: 10^(dB / 20). */
export function amplitudeOfDb(db: number): number {
  return 10 ** (db / 20);
}

/** 20 log₁₀ of a ratio of amplitudes, and no less than −200 dB. */
export function dbOfAmplitude(amplitude: number): number {
  return Math.max(-200, 20 * Math.log10(amplitude));
}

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
