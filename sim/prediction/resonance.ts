// A lossless cell can resonate, and go blind, over far less than the step of a sweep. The tails of such a resonance
// still bend Γ at the frequencies on either side, which shows where to look closer.
import type { Sweep } from '../cell/response.js';
import { frequencyGrid, SWEEP_POINTS } from '../scan/band.js';

/** A fourth difference of Γ above this is a kink. It shows a resonance down to about 1/1000 of the step. */
const KINK = 0.01;
/** Each closer sweep spans four steps of the last with four times as many. */
const CLOSER_POINTS = 17;
const MOST_DEPTH = 7;
const MOST_KINKS = 3;

/** Whether frequencies stand for a whole band, being many and evenly spaced, and not for themselves alone. */
export function coversBand(frequencyHz: ArrayLike<number>): boolean {
  const last = frequencyHz.length - 1;
  const stepHz = (frequencyHz[last] - frequencyHz[0]) / last;
  for (let i = 1; i < last; i++)
    if (Math.abs(frequencyHz[0] + i * stepHz - frequencyHz[i]) > 1e-3 * stepHz) return false;
  return frequencyHz.length >= SWEEP_POINTS && stepHz > 0;
}

/** The middles of the runs of five points in which Γ has a kink, sharpest first. */
function kinksOf({ gammaRe: re, gammaIm: im }: Sweep): number[] {
  const kinks: { at: number; size2: number }[] = [];
  for (let i = 2; i < re.length - 2; i++) {
    const x = re[i - 2] + re[i + 2] - 4 * (re[i - 1] + re[i + 1]) + 6 * re[i];
    const y = im[i - 2] + im[i + 2] - 4 * (im[i - 1] + im[i + 1]) + 6 * im[i];
    const size2 = x * x + y * y;
    if (size2 <= KINK * KINK) continue;
    const last = kinks.at(-1);
    if (!last || i - last.at > 2) kinks.push({ at: i, size2 });
    else if (size2 > last.size2) Object.assign(last, { at: i, size2 });
  }
  return kinks.sort((a, b) => b.size2 - a.size2).map(({ at }) => at);
}

/** Ever closer sweeps round each kink of an evenly spaced sweep, until Γ is smooth there. None if it already is. */
export function sweepCloser(first: Sweep, sweepAt: (frequencyHz: Float64Array) => Sweep): Sweep[] {
  const closer: Sweep[] = [];
  for (const kink of kinksOf(first).slice(0, MOST_KINKS)) {
    let sweep = first;
    for (let at: number | undefined = kink, depth = 0; at !== undefined && depth < MOST_DEPTH; depth++) {
      const { frequencyHz } = sweep;
      sweep = sweepAt(frequencyGrid({ lowHz: frequencyHz[at - 2], highHz: frequencyHz[at + 2] }, CLOSER_POINTS));
      closer.push(sweep);
      at = kinksOf(sweep)[0];
    }
  }
  return closer;
}
