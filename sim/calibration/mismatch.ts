import { type Complex, delayed, times } from './reflection.js';

/** A worse connector than this, −14 dB, is not fitted whole: it shows as misfit. */
const MAX_MISMATCH = 0.2;

/** One reflection in the fixture, as the array sees it. It sends a part of each echo back for a second one. */
export interface Mismatch {
  /** In the middle of the swept band. */
  readonly mismatchRe: number;
  readonly mismatchIm: number;
  /** From the element's feed to the reflection and back. */
  readonly mismatchDelayS: number;
}

export const NO_MISMATCH: Mismatch = { mismatchRe: 0, mismatchIm: 0, mismatchDelayS: 0 };

export function middleOf(frequencyHz: readonly number[]): number {
  return (frequencyHz[0] + frequencyHz[frequencyHz.length - 1]) / 2;
}

/** e11 at each frequency; the analyser reads T · Γ / (1 − e11 · Γ). */
export function sourceMatch(mismatch: Mismatch, frequencyHz: readonly number[]): Complex[] {
  const { mismatchRe: re, mismatchIm: im, mismatchDelayS } = mismatch;
  const scale = Math.min(1, MAX_MISMATCH / Math.hypot(re, im));
  const middleHz = middleOf(frequencyHz);
  return frequencyHz.map((hz) => times({ re, im }, delayed(scale, hz - middleHz, mismatchDelayS)));
}
