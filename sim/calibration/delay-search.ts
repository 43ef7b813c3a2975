import { magnitude, plus, times } from '../base/complex.js';
import type { Complex } from '../base/complex-matrix.js';
import { RADIANS_PER_DEGREE } from '../scan/direction.js';
import type { Fixture } from './fixture.js';
import { dbOfAmplitude, delayed } from './reflection.js';
import { dot, type PackedSweeps } from './sweep-block.js';

/** Trial delays in each 1 / bandwidth, which is the width of the peak. */
const TRIALS_PER_PEAK = 8;
/** Delays repeat every 1 / Δf. This share of that window lies below the delay that the rig states. */
const WINDOW_BELOW = 0.2;

/** Σ measured · conj(modelled) over the sweeps, at each frequency. */
function crossSpectrum(measured: PackedSweeps, modelled: PackedSweeps, points: number): Complex[] {
  const sums = Array.from({ length: points }, () => ({ re: 0, im: 0 }));
  for (let at = 0; at < measured.length; at += 2) {
    const product = times({ re: measured[at], im: measured[at + 1] }, { re: modelled[at], im: -modelled[at + 1] });
    sums[(at / 2) % points] = plus(sums[(at / 2) % points], product);
  }
  return sums;
}

/** The delay of `measured` behind `modelled` at which they correlate best, and their ratio with that delay taken out. */
export function searchDelay(
  measured: PackedSweeps,
  modelled: PackedSweeps,
  frequencyHz: readonly number[],
): { delayS: number; ratio: Complex } {
  const points = frequencyHz.length;
  const spectrum = crossSpectrum(measured, modelled, points);
  const trials = TRIALS_PER_PEAK * (points - 1);
  const stepS = 1 / (TRIALS_PER_PEAK * (frequencyHz[points - 1] - frequencyHz[0]));
  const peaks = Array.from({ length: trials }, (_, trial) => {
    const delayS = (trial - Math.round(WINDOW_BELOW * trials)) * stepS;
    return { delayS, sum: spectrum.map((value, i) => times(value, delayed(1, frequencyHz[i], -delayS))).reduce(plus) };
  });
  const { delayS, sum } = peaks.reduce((best, peak) => (magnitude(peak.sum) > magnitude(best.sum) ? peak : best));
  return { delayS, ratio: times(sum, { re: 1 / dot(modelled, modelled), im: 0 }) };
}

/**
 * A first guess at the fixture, from the peak of that correlation. A local fit cannot find a delay by itself, since
 * every turn of phase is a minimum.
 * @param modelled Through the `stated` fixture.
 */
export function searchFixture(
  measured: PackedSweeps,
  modelled: PackedSweeps,
  frequencyHz: readonly number[],
  stated: Fixture,
): Fixture {
  const { delayS, ratio } = searchDelay(measured, modelled, frequencyHz);
  return {
    ...stated,
    lossDb: stated.lossDb - dbOfAmplitude(magnitude(ratio)),
    delayS: stated.delayS + delayS,
    phaseDeg: stated.phaseDeg + Math.atan2(ratio.im, ratio.re) / RADIANS_PER_DEGREE,
  };
}
