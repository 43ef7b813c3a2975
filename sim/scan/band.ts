import { InputError, quote } from '../base/input-error.js';
import { formatQuantity, parseQuantity } from '../base/units.js';

/** A range of frequencies, both ends included. */
export interface Band {
  readonly lowHz: number;
  readonly highHz: number;
}

/** Frequencies in a prediction, and in the sweeps that tables are built on. */
export const SWEEP_POINTS = 201;

/** A band from `2.4GHz:2.5GHz` or from `{ lowHz, highHz }`. Equal ends mean one frequency. */
export function parseBand(given: unknown): Band {
  let ends: unknown[] = [];
  if (typeof given === 'string') ends = given.split(':');
  else if (typeof given === 'object' && given !== null && 'lowHz' in given && 'highHz' in given) {
    ends = [given.lowHz, given.highHz];
  }
  if (ends.length !== 2) {
    throw new InputError(
      `A band is LOW:HIGH, such as 2.4GHz:2.5GHz, or { lowHz, highHz }; got ${quote(given)}.`,
      'bad_band',
    );
  }
  const band = {
    lowHz: parseQuantity(ends[0], 'Hz', "The band's low end"),
    highHz: parseQuantity(ends[1], 'Hz', "The band's high end"),
  };
  if (band.lowHz <= 0 || band.highHz < band.lowHz) {
    throw new InputError(`A band runs upward from above 0 Hz; got ${formatBand(band)}.`, 'bad_band');
  }
  return band;
}

/** `parseBand`, refusing a band that reaches outside `allowed`. */
export function checkBand(given: unknown, allowed: Band): Band {
  const band = parseBand(given);
  if (band.lowHz < allowed.lowHz || band.highHz > allowed.highHz) {
    throw new InputError(
      `The band ${formatBand(band)} is not inside the design's, ${formatBand(allowed)}.`,
      'out_of_range',
    );
  }
  return band;
}

export function isSameBand(first: Band, second: Band): boolean {
  return first.lowHz === second.lowHz && first.highHz === second.highHz;
}

export function formatBand({ lowHz, highHz }: Band): string {
  return `${formatQuantity(lowHz, 'Hz')} to ${formatQuantity(highHz, 'Hz')}`;
}

/** Evenly spaced frequencies, both ends included. */
export function frequencyGrid({ lowHz, highHz }: Band, points: number = SWEEP_POINTS): Float64Array {
  const grid = new Float64Array(points);
  for (let i = 0; i < points - 1; i++) grid[i] = lowHz + ((highHz - lowHz) * i) / (points - 1);
  grid[points - 1] = highHz;
  return grid;
}
