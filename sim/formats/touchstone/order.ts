import { formatQuantity } from '../../base/units.js';
import { refuse } from '../lines.js';
import type { Touchstone } from './network.js';

/** Two segments of a sweep may both hold a frequency. Further apart than this in S, they are not one network. */
const REPEAT_TOLERANCE = 0.02;

/**
 * The same data by rising frequency, each frequency once.
 * @param lines Where each point stands in the file.
 */
export function inRisingOrder(network: Touchstone, lines: ArrayLike<number>): Touchstone {
  const { file, ports, sRe, sIm, references } = network;
  const hz = Float64Array.from(network.frequencyHz);
  if (hz.every((value, point) => point === 0 || value > hz[point - 1])) return network;
  const size = ports ** 2;
  const kept: number[] = [];
  for (const point of Array.from(hz.keys()).sort((a, b) => hz[a] - hz[b])) {
    const earlier = kept[kept.length - 1];
    if (hz[point] !== hz[earlier]) kept.push(point);
    for (let entry = 0; hz[point] === hz[earlier] && entry < size; entry++) {
      const [a, b] = [earlier * size + entry, point * size + entry];
      if (Math.hypot(sRe[a] - sRe[b], sIm[a] - sIm[b]) <= REPEAT_TOLERANCE) continue;
      const twice = `${formatQuantity(hz[point], 'Hz')} has other values on line ${lines[earlier]}`;
      refuse({ file, line: lines[point] }, `${twice}. Keep one sweep in the file.`);
    }
  }
  const pick = (values: ArrayLike<number>, width: number): Float64Array =>
    new Float64Array(kept.length * width).map((_, at) => values[kept[Math.floor(at / width)] * width + (at % width)]);
  const repeats = hz.length - kept.length;
  const repeated = repeats > 0 ? ` Of ${repeats} given twice, the first was kept.` : '';
  return {
    ...network,
    frequencyHz: pick(hz, 1),
    sRe: pick(sRe, size),
    sIm: pick(sIm, size),
    references:
      references.re.length === ports ? references : { re: pick(references.re, ports), im: pick(references.im, ports) },
    notes: [...network.notes, `The frequencies were put in rising order.${repeated}`],
  };
}
