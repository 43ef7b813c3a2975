import type { Band } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';

/** A fixed number of decimals with a true minus sign, or a dash where there is no value. */
export function fixed(value: number | null | undefined, decimals: number): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  const text = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

/** At most `decimals` decimals, as one would type the number. */
export function trimmed(value: number, decimals: number): string {
  return String(Number(value.toFixed(decimals)));
}

export function percent(share: number | null | undefined): string {
  return fixed(typeof share === 'number' ? 100 * share : null, 1);
}

/** The most power that is allowed, rounded down. */
export function dbmText(powerDbm: number): string {
  return `${fixed(Math.floor(10 * powerDbm) / 10, 1)} dBm`;
}

export function directionText({ thetaDeg, phiDeg }: Direction): string {
  return `θ ${trimmed(thetaDeg, 2)}°, φ ${trimmed(phiDeg, 2)}°`;
}

export function bandText({ lowHz, highHz }: Band): string {
  const [low, high] = [lowHz, highHz].map((hz) => trimmed(hz / 1e9, 4));
  return low === high ? `${low} GHz` : `${low}–${high} GHz`;
}

const CLOCK = new Intl.DateTimeFormat('en-GB', { timeStyle: 'medium' });
const CALENDAR = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'medium' });

/** Local time of day. */
export function clockText(at: string | number): string {
  return CLOCK.format(new Date(at));
}

export function dateText(at: string): string {
  return CALENDAR.format(new Date(at));
}

export function durationText(seconds: number): string {
  if (seconds < 120) return `${trimmed(seconds, 1)} s`;
  return seconds < 7200 ? `${trimmed(seconds / 60, 1)} min` : `${trimmed(seconds / 3600, 1)} h`;
}
