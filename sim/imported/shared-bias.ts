// Like diodes on one bias end their ports in one reflection γ·I, which is the same in any orthonormal basis of those
// ports. So if the feed drives only one combination of them, that combination is one port ended by one diode.
import { InputError } from '../base/input-error.js';
import { formatQuantity } from '../base/units.js';
import type { Touchstone } from '../formats/touchstone/network.js';
import type { Matrices } from './power.js';

/** The largest wave into any other combination. It returns to the feed only by the same weak coupling. */
const MAX_STRAY_WAVE = 0.02;

/** Each port's weight in its element's combination: the wave that the feed sends it, scaled to unit length. */
function portWeights(
  { size, re, im }: Matrices,
  point: number,
  combined: readonly number[],
): Record<'re' | 'im', number>[] {
  const fromFeed = (port: number): number => (point * size + port) * size;
  return combined.map((element, port) => {
    const fellows = [...combined.keys()].filter((other) => combined[other] === element);
    const length = Math.hypot(...fellows.flatMap((other) => [re[fromFeed(other)], im[fromFeed(other)]]));
    if (fellows.length === 1 || length === 0) return { re: Number(port === fellows[0]), im: 0 };
    // The first port's weight is kept real, so that the result varies smoothly from file to file.
    const phaseOf = (other: number): number => Math.atan2(im[fromFeed(other)], re[fromFeed(other)]);
    const phase = phaseOf(port) - phaseOf(fellows[0]);
    const share = Math.hypot(re[fromFeed(port)], im[fromFeed(port)]) / length;
    return { re: share * Math.cos(phase), im: share * Math.sin(phase) };
  });
}

/** Tᴴ M T, where T holds the weights, and for each point the largest part of M T that lies outside T. */
function project(matrices: Matrices, s: Matrices, combined: readonly number[]): Matrices & { stray: Float64Array } {
  const [n, size] = [matrices.size, Math.max(...combined) + 1];
  const points = matrices.re.length / n ** 2;
  const [re, im] = [new Float64Array(points * size ** 2), new Float64Array(points * size ** 2)];
  const stray = new Float64Array(points);
  for (let point = 0; point < points; point++) {
    const weights = portWeights(s, point, combined);
    for (let column = 0; column < size; column++) {
      const entry = (row: number): number => (point * size + row) * size + column;
      let power = 0;
      for (let row = 0; row < n; row++) {
        let [waveRe, waveIm] = [0, 0];
        for (let port = 0; port < n; port++) {
          if (combined[port] !== column) continue;
          const at = (point * n + row) * n + port;
          waveRe += matrices.re[at] * weights[port].re - matrices.im[at] * weights[port].im;
          waveIm += matrices.re[at] * weights[port].im + matrices.im[at] * weights[port].re;
        }
        power += waveRe ** 2 + waveIm ** 2;
        re[entry(combined[row])] += weights[row].re * waveRe + weights[row].im * waveIm;
        im[entry(combined[row])] += weights[row].re * waveIm - weights[row].im * waveRe;
      }
      for (let row = 0; row < size; row++) power -= re[entry(row)] ** 2 + im[entry(row)] ** 2;
      stray[point] = Math.max(stray[point], Math.sqrt(Math.max(0, power)));
    }
  }
  return { size, re, im, stray };
}

/**
 * What turns a matrix on `s`'s ports into one with a single port for each element.
 * @param names The feed, and then the element at each further port of `s`.
 */
export function sharedBiasReduction(
  { file, frequencyHz }: Touchstone,
  s: Matrices,
  names: readonly string[],
  [start, end]: readonly number[],
): (matrices: Matrices) => Matrices {
  const distinct = [...new Set(names)];
  const repeated = distinct.filter((name) => names.indexOf(name) !== names.lastIndexOf(name));
  if (repeated.length === 0) return (matrices) => matrices;
  const combined = names.map((name) => distinct.indexOf(name));
  const { stray } = project(s, s, combined);
  const point = stray.findIndex((wave, at) => at >= start && at < end && wave > MAX_STRAY_WAVE);
  if (point < 0) return (matrices) => project(matrices, s, combined);
  throw new InputError(
    `${file}: at ${formatQuantity(frequencyHz[point], 'Hz')} the ports of ${repeated.join(' and ')} do not act as one ` +
      `(a wave of ${stray[point].toFixed(3)} goes between them, and the limit is ${MAX_STRAY_WAVE}). ` +
      'Give each port a name and a group of its own.',
  );
}
