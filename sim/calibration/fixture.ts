import { over, times } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import { amplitudeOfDb, delayed, mapReflection, type Reflection } from './reflection.js';

/** The matched path from the analyser's reference plane to the element's feed. Each figure is for there and back. */
export interface Fixture {
  /** The part of the loss that does not change with frequency. A divider's split is no loss at broadside. */
  readonly lossDb: number;
  /** The part that grows as √f, as a cable's does, at 1 GHz. */
  readonly cableLossDb: number;
  readonly delayS: number;
  /** Phase that is not delay, such as a coupler's. */
  readonly phaseDeg: number;
}

export const NO_FIXTURE: Fixture = { lossDb: 0, cableLossDb: 0, delayS: 0, phaseDeg: 0 };

/** T = 10^(−(loss + cableLoss · √(f / 1 GHz)) / 20) · exp(j (phase − 2π f τ)); the analyser reads T · Γ. */
export function roundTrip({ lossDb, cableLossDb, delayS, phaseDeg }: Fixture, frequencyHz: number): Complex {
  const amplitude = amplitudeOfDb(-lossDb - cableLossDb * Math.sqrt(frequencyHz / 1e9));
  return delayed(amplitude, frequencyHz, delayS - phaseDeg / 360 / frequencyHz);
}

/** Γ at the element's feed, from Γ at the analyser. */
export function removeFixture(reading: Reflection, fixture: Fixture): Reflection {
  return mapReflection(reading, (gamma, hz) => over(gamma, roundTrip(fixture, hz)));
}

/** Γ at the analyser, from Γ at the element's feed. */
export function addFixture(atFeed: Reflection, fixture: Fixture): Reflection {
  return mapReflection(atFeed, (gamma, hz) => times(gamma, roundTrip(fixture, hz)));
}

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

function middleOf(frequencyHz: readonly number[]): number {
  return (frequencyHz[0] + frequencyHz[frequencyHz.length - 1]) / 2;
}

/** e11 at each frequency; the analyser reads T · Γ / (1 − e11 · Γ). */
export function sourceMatch(mismatch: Mismatch, frequencyHz: readonly number[]): Complex[] {
  const { mismatchRe: re, mismatchIm: im, mismatchDelayS } = mismatch;
  const scale = Math.min(1, MAX_MISMATCH / Math.hypot(re, im));
  const middleHz = middleOf(frequencyHz);
  return frequencyHz.map((hz) => times({ re, im }, delayed(scale, hz - middleHz, mismatchDelayS)));
}
