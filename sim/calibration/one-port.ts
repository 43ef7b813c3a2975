import { magnitude, minus, ONE, over, plus, times } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import { InputError } from '../base/input-error.js';
import { formatQuantity } from '../base/units.js';
import { gammaAt, mapReflection, type Reflection } from './reflection.js';

const STANDARD_NAMES = ['open', 'short', 'load'] as const;
export type StandardName = (typeof STANDARD_NAMES)[number];

/** What the analyser read, on one set of frequencies, for Γ = 1, −1 and 0. */
export type Standards = Readonly<Record<StandardName, Reflection>>;

/** The three-term error model of a one-port: e00, e11 and e10·e01. */
export interface ErrorTerms {
  readonly directivity: Complex;
  readonly sourceMatch: Complex;
  readonly tracking: Complex;
}

/** No working bridge has a source match as bad as this. Two standards mixed up, or one taken twice, give 1 or more. */
const MAX_SOURCE_MATCH = 0.7;
const MIN_TRACKING = 0.02;

/** M = e00 + e10·e01 · Γ / (1 − e11 · Γ). */
export function withErrors(gamma: Complex, { directivity, sourceMatch, tracking }: ErrorTerms): Complex {
  return plus(directivity, over(times(tracking, gamma), minus(ONE, times(sourceMatch, gamma))));
}

/** Γ = (M − e00) / (e10·e01 + e11 · (M − e00)). */
function withoutErrors(reading: Complex, { directivity, sourceMatch, tracking }: ErrorTerms): Complex {
  const echo = minus(reading, directivity);
  return over(echo, plus(tracking, times(sourceMatch, echo)));
}

/** With o = M_open − M_load and s = M_short − M_load: e00 = M_load, e11 = (o + s) / (o − s), e10·e01 = o (1 − e11). */
function errorTermsAt({ open, short, load }: Standards, point: number): ErrorTerms {
  const directivity = gammaAt(load, point);
  const [o, s] = [open, short].map((standard) => minus(gammaAt(standard, point), directivity));
  const sourceMatch = over(plus(o, s), minus(o, s));
  return { directivity, sourceMatch, tracking: times(o, minus(ONE, sourceMatch)) };
}

/** Refuses readings that cannot have come from an open, a short and a load. */
export function checkStandards(standards: Standards): void {
  const { frequencyHz } = standards.load;
  const bad = frequencyHz.find((_, point) => {
    const { sourceMatch, tracking } = errorTermsAt(standards, point);
    return !(magnitude(sourceMatch) < MAX_SOURCE_MATCH && magnitude(tracking) > MIN_TRACKING);
  });
  if (bad === undefined) return;
  const advice = 'Check that each was connected in its turn, and tight, and take them again.';
  throw new InputError(
    `At ${formatQuantity(bad, 'Hz')} the readings are not those of an open, a short and a load. ${advice}`,
  );
}

/** Linear in magnitude and in phase, which follows a term that a cable turns quickly. */
function alongArc(from: Complex, to: Complex, share: number): Complex {
  const turn = times(to, { re: from.re, im: -from.im });
  const phaseRad = Math.atan2(from.im, from.re) + share * Math.atan2(turn.im, turn.re);
  const size = magnitude(from) + share * (magnitude(to) - magnitude(from));
  return { re: size * Math.cos(phaseRad), im: size * Math.sin(phaseRad) };
}

/** Open-short-load correction. The standards are on an even grid that spans the reading's frequencies. */
export function correctOnePort(reading: Reflection, standards: Standards): Reflection {
  const grid = standards.load.frequencyHz;
  const last = grid.length - 1;
  return mapReflection(reading, (gamma, hz) => {
    const position = (last * (hz - grid[0])) / (grid[last] - grid[0]) || 0;
    const below = Math.max(0, Math.min(last - 1, Math.floor(position)));
    const [from, to] = [errorTermsAt(standards, below), errorTermsAt(standards, below + 1)];
    const term = (name: keyof ErrorTerms): Complex => alongArc(from[name], to[name], position - below);
    return withoutErrors(gamma, {
      directivity: term('directivity'),
      sourceMatch: term('sourceMatch'),
      tracking: term('tracking'),
    });
  });
}
