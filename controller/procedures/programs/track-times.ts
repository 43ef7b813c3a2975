import { quote } from '../../../sim/base/input-error.js';
import { type FileLine, refuse } from '../../../sim/formats/lines.js';

const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
const MONTH = `(${MONTHS.join('|')})[a-z]{0,6}`;
const DAY_FIRST = new RegExp(String.raw`\b(\d\d?)[ -]${MONTH}[ -](\d{4})\b`, 'gi');
const YEAR_FIRST = new RegExp(String.raw`\b(\d{4})[ -]${MONTH}[ -](\d\d?)\b`, 'gi');
const TIMESTAMP =
  /^(\d{4})[-/](\d\d)[-/](\d\d)[t ](\d\d?):(\d\d)(?::(\d\d(?:[.,]\d{1,9})?))? ?(z|utc|[+-]\d\d:?\d\d|)$/i;

/** The ways to count days: the count at 1970-01-01, and the counts that are taken for dates where a header is silent. */
const DAY_COUNTS = {
  julian: { name: 'Julian dates', epochDays: 2_440_587.5, from: 2_440_587.5, to: 2_488_070 },
  /** From 2000 to 2050. Higher counts are modified Julian dates from 2010 on. */
  serial: { name: 'spreadsheet serial dates', epochDays: 25_569, from: 36_526, to: 55_197 },
  modified: { name: 'modified Julian dates', epochDays: 40_587, from: 55_197, to: 88_069 },
} as const;

/** No track that counts seconds starts hours in and then steps by less than this. */
const LEAST_LATE_STEP_S = 0.05;

/** `5 Mar 2030` and `2030-Mar-05` as `2030-03-05`. */
export function withNumericDates(text: string): string {
  const iso = (year: string, month: string, day: string): string =>
    `${year}-${String(MONTHS.indexOf(month.toLowerCase()) + 1).padStart(2, '0')}-${day.padStart(2, '0')}`;
  return text
    .replace(YEAR_FIRST, (_, year, month, day) => iso(year, month, day))
    .replace(DAY_FIRST, (_, day, month, year) => iso(year, month, day));
}

/** Each date and its time of day as one word, so that a table aligned with spaces has them in one cell. */
export function withJoinedTimes(text: string): string {
  return text.replace(/(\d{4}[-/]\d\d[-/]\d\d) {1,3}(\d\d?:\d\d[\d:.]{0,13})(?: (UTC|Z)\b)?/g, '$1T$2$3');
}

/**
 * Unix time in seconds.
 * @param fileZone `Z` or an offset, where the file says which zone its times are in.
 */
export function readTimestamp(cell: string, place: FileLine, fileZone?: string): number {
  const [, year, month, day, hour, minute, second = '0', ownZone] =
    TIMESTAMP.exec(cell) ??
    refuse(
      place,
      `the time ${quote(cell)} is ambiguous. Give seconds from the start, or UTC as in 2030-01-31T12:00:00Z.`,
    );
  const zone =
    ownZone ||
    fileZone ||
    refuse(place, `the time ${quote(cell)} has no zone. End it with Z, or head the column "UTC".`);
  const offset = /\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.slice(-2)}` : 'Z';
  const minuteMs = Date.parse(`${year}-${month}-${day}T${hour.padStart(2, '0')}:${minute}${offset}`);
  const seconds = Number(second.replace(',', '.'));
  const dayExists = new Date(`${year}-${month}-${day}`).getUTCDate() === Number(day);
  if (Number.isNaN(minuteMs) || !dayExists || seconds >= 61) refuse(place, `there is no such time as ${quote(cell)}.`);
  return minuteMs / 1000 + seconds;
}

/** What a time column's header says of its numbers. */
export interface TimeHeading {
  readonly counts?: 'seconds' | 'dates' | keyof typeof DAY_COUNTS;
  readonly isUtc: boolean;
}

/** A column of plain numbers in seconds: as they are, or as Unix time if they count days. */
export function secondsFrom(
  values: readonly number[],
  { counts, isUtc }: TimeHeading,
  place: FileLine,
  notes: string[],
): readonly number[] {
  const [first, second] = values;
  const { julian, serial, modified } = DAY_COUNTS;
  const likely = [julian, serial, modified].find(({ from, to }) => first >= from && first < to);
  const stated = counts === undefined || counts === 'seconds' || counts === 'dates' ? undefined : DAY_COUNTS[counts];
  const days = stated ?? likely;
  if (!days) return values;
  if (stated && !(first > stated.epochDays)) refuse(place, `${first} is before 1970, as one of the ${stated.name}.`);
  const hasDaySteps = second - first < LEAST_LATE_STEP_S;
  if (counts === 'seconds' && !(days === julian && hasDaySteps)) return values;
  if (!stated && counts !== 'dates' && days !== julian && !hasDaySteps) {
    notes.push(`The times were read as seconds, though they could be ${days.name}.`);
    return values;
  }
  const isSettled = days === serial ? isUtc : stated || counts === 'dates' || isUtc || (days === julian && !counts);
  if (!isSettled) {
    refuse(
      place,
      `the times look like ${days.name}. Head the column "Date (UTC)" for spreadsheet dates in UTC, "JD" or "MJD" ` +
        'for Julian dates, or "Time (s)" for seconds from the start.',
    );
  }
  if (!stated) notes.push(`The times were read as ${days.name}, in UTC.`);
  return values.map((count) => Math.round((count - days.epochDays) * 86_400_000) / 1000);
}
