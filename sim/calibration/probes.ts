import type { Fit } from './fit.js';
import type { Reflection } from './reflection.js';
import type { BiasState } from './states.js';
import { difference, dot, packSweeps, rms, sweepOf } from './sweep-block.js';

/** How strongly some channels moved the reading, where 1 is what the fitted model expects and 0 is not at all. */
export interface ChannelResponse {
  readonly channels: readonly string[];
  readonly response: number;
  /** Its standard deviation, from noise. */
  readonly sigma: number;
}

/**
 * response = ⟨Δ, E⟩ / ⟨E, E⟩, with Δ the change that a probe made to the first reading, and E the change expected
 * from its share of the elements.
 */
export function channelResponses(
  fit: Fit,
  states: readonly BiasState[],
  readings: readonly Reflection[],
  noise: number,
): ChannelResponse[] {
  const points = readings[0].frequencyHz.length;
  const rest = packSweeps([readings[0]]);
  return states.flatMap(({ bias, probe }, index) => {
    if (!probe) return [];
    const ends = fit.model(fit.design, fit.fixture, [{ ...bias, [probe.group]: probe.diodeV }, bias], fit.mismatch);
    const expected = difference(sweepOf(ends, points, 0), sweepOf(ends, points, 1)).map((value) => value * probe.share);
    const change = difference(packSweeps([readings[index]]), rest);
    if (rms(expected) === 0) return [];
    const power = dot(expected, expected);
    return { channels: probe.channels, response: dot(change, expected) / power, sigma: noise / Math.sqrt(power) };
  });
}
