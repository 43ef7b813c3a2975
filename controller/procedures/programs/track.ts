import { quote } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';
import {
  type CsvKind,
  type CsvRow,
  type CsvTable,
  isCsvTable,
  numericCell,
  parseCsvTable,
} from '../../../sim/formats/csv-reader.js';
import { tidyText } from '../../../sim/formats/decode.js';
import { refuse } from '../../../sim/formats/lines.js';
import { ANGLE_FORMS, type AngleKey, type GivenAngles } from '../../../sim/scan/coordinates.js';
import { RADIANS_PER_DEGREE } from '../../../sim/scan/direction.js';
import { MAX_PROGRAM_POINTS } from './schema.js';
import { isTle, type LookAngles, nextPass, type PassChoice } from './tle.js';
import { isHorizonsTable, tableInReport } from './track-reports.js';
import { readTimestamp, secondsFrom, type TimeHeading, withJoinedTimes, withNumericDates } from './track-times.js';

export interface TrackRow {
  readonly line: number;
  readonly timeS: number;
  readonly angles: GivenAngles;
}

export interface Track {
  readonly rows: readonly TrackRow[];
  /** For a track in UTC: the moment that its times count from, in milliseconds since 1970. */
  readonly startsAtMs: number | null;
  /** What was assumed or passed over. */
  readonly notes: readonly string[];
}

type TrackColumn = AngleKey | 'time';

/** Matched against a header in lower case, with all but its letters removed. The group is the unit. */
const HEADERS: Readonly<Record<TrackColumn, RegExp>> = {
  time: /^(?:t|time|elapsed|elapsedtime|timestamp|date|datetime|unix|unixtime|epoch|utc|(?:excel|serial)(?:date|time)?|)(s|secs?|seconds|epsec|ms|min|minutes|utcg?|ut|gmt|isoymd|lclg|(?:m?jd|jdate|modjdate|(?:modified)?julian(?:date|day)?)(?:utc?)?|)$/,
  thetaDeg: /^(?:theta|θ)(deg|degrees|rad|radians|)$/,
  phiDeg: /^(?:phi|φ|ϕ)(deg|degrees|rad|radians|)$/,
  u: /^u()$/,
  v: /^v()$/,
  azimuthDeg: /^(?:az|azi|azim|azimuth)(deg|degrees|rad|radians|)$/,
  elevationDeg: /^(?:el|ele|elev|elevation)(deg|degrees|rad|radians|)$/,
};

/** What a column's plain numbers are multiplied by, to give seconds or degrees. */
const SCALES: Readonly<Record<string, number>> = {
  ms: 1e-3,
  min: 60,
  minutes: 60,
  rad: 1 / RADIANS_PER_DEGREE,
  radians: 1 / RADIANS_PER_DEGREE,
};

/** Astronomers' word for elevation. Beside another such angle it is a height. */
const ALTITUDE = /^(?:alt|altitude)(deg|degrees|rad|radians|)$/;
/** A step this many times the one before it lies between two passes. */
const GAP_RATIO = 10;
const LEAST_GAP_S = 600;
/** A time this large, in seconds, can only be Unix time. */
const UNIX_TIME_FROM_S = 1e9;

const lettersOf = (cell: string): string => cell.toLowerCase().replace(/\P{L}/gu, '');

function findColumns(cells: readonly string[], key: TrackColumn): { index: number; unit: string }[] {
  const matching = (pattern: RegExp): { index: number; unit: string }[] =>
    cells.flatMap((cell, index) => {
      const match = lettersOf(cell) === '' ? null : pattern.exec(lettersOf(cell));
      return match ? [{ index, unit: match[1] }] : [];
    });
  const found = matching(HEADERS[key]);
  const hasOtherAngles = (): boolean => [HEADERS.thetaDeg, HEADERS.u].some((other) => matching(other).length > 0);
  if (key === 'elevationDeg' && found.length === 0 && !hasOtherAngles()) return matching(ALTITUDE);
  // A table may give each time in several forms, of which the plainest is read.
  const plain = found.filter(
    ({ index }) => !/jd|julian|excel|serial|epoch|epsec|lclg|gmt|^ut$/.test(lettersOf(cells[index])),
  );
  return key === 'time' && plain.length > 0 ? plain : found;
}

function formsIn(cells: readonly string[]): (typeof ANGLE_FORMS)[number][] {
  return ANGLE_FORMS.filter((keys) => keys.every((key) => findColumns(cells, key).length > 0));
}

export const TRACK_TABLE: CsvKind = {
  example: 'timeS, thetaDeg, phiDeg',
  isHeader: (cells) => formsIn(cells).length > 0,
};

function onlyColumn({ header }: CsvTable, key: TrackColumn): { index: number; unit: string } {
  const found = findColumns(header.cells, key);
  if (found.length === 1) return found[0];
  const names = header.cells.slice(0, 12).map(quote).join(', ');
  return refuse(
    header,
    `a track needs one column for ${key === 'time' ? 'time (s, ms, min or UTC)' : key}, and has ${found.length} among ${names}.`,
  );
}

function readNumber(
  table: CsvTable,
  row: CsvRow,
  column: { index: number; unit: string },
  unit: 's' | 'deg' | '',
): number {
  const cell = numericCell(table, row, column.index);
  const value = parseQuantity(cell, unit, `${row.file}:${row.line}: ${quote(table.header.cells[column.index])}`);
  return /[\d.]$/.test(cell) ? value * (SCALES[column.unit] ?? 1) : value;
}

function headingOf(title: string, unit: string, zone?: string): TimeHeading {
  const letters = lettersOf(title);
  const isUtc = zone !== undefined || /utc|^(ut|gmt|isoymd)$/.test(unit) || letters.startsWith('utc');
  if (/^(mjd|mod)/.test(unit)) return { counts: 'modified', isUtc };
  if (/^j/.test(unit)) return { counts: 'julian', isUtc };
  if (/^(s|ms|min|epsec)/.test(unit) || /^(elapsed|unix)/.test(letters)) return { counts: 'seconds', isUtc };
  return { counts: letters.startsWith('date') ? 'dates' : undefined, isUtc };
}

/** Whether the date has one column, and the time of day another. */
function splitsDate({ header, rows }: CsvTable): boolean {
  const [date, time, more] = findColumns(header.cells, 'time');
  return time !== undefined && !more && /^\d{4}[-/]\d\d[-/]\d\d/.test(rows[0].cells[date.index] ?? '');
}

function readTimes(table: CsvTable, fileZone: string | undefined, notes: string[]): readonly number[] {
  const { header, rows } = table;
  const columns = splitsDate(table) ? findColumns(header.cells, 'time') : [onlyColumn(table, 'time')];
  const headings = columns.map(({ index, unit }) => headingOf(header.cells[index], unit, fileZone));
  const zone = headings.some(({ isUtc }) => isUtc) ? 'Z' : undefined;
  let stamps = 0;
  const times = rows.map((row) => {
    const cell = columns.map(({ index }) => row.cells[index] ?? '').join(' ');
    if (!/\d[-/:]\d/.test(cell)) return readNumber(table, row, columns[0], 's');
    stamps++;
    return readTimestamp(cell, row, zone);
  });
  if (stamps > 0) return times;
  const hasUnit = /[a-z]$/i.test(rows[0].cells[columns[0].index]);
  return secondsFrom(times, hasUnit ? { counts: 'seconds', isUtc: false } : headings[0], rows[0], notes);
}

function readTable(text: string, file: string): CsvTable {
  const parse = (csv: string): CsvTable => parseCsvTable(csv, file, TRACK_TABLE, MAX_PROGRAM_POINTS);
  const joined = parse(withJoinedTimes(text));
  return splitsDate(joined) ? parse(text) : joined;
}

function parseRows(text: string, file: string): Track {
  const report = tableInReport(text, file);
  const table = readTable(withNumericDates(report.table), file);
  const notes: string[] = [];
  const [form, other] = formsIn(table.header.cells);
  if (other)
    refuse(table.header, `the direction is given twice, as ${form.join('/')} and ${other.join('/')}. Keep one.`);
  const columns = form.map((key) => ({ key, ...onlyColumn(table, key) }));
  const timesS = readTimes(table, report.zone, notes);
  const isAltitude = ALTITUDE.test(lettersOf(table.header.cells[columns[1].index]));
  const originS = timesS[0] >= UNIX_TIME_FROM_S ? timesS[0] : 0;
  const rows = table.rows.map((row, index) => {
    if (timesS[index] < 0) refuse(row, 'a time cannot be negative.');
    if (timesS[index] <= timesS[index - 1]) {
      refuse(row, `times must rise, but this one is not after that on line ${table.rows[index - 1].line}.`);
    }
    const angles = columns.map((column) => [column.key, readNumber(table, row, column, form[0] === 'u' ? '' : 'deg')]);
    if (isAltitude && Math.abs(Number(angles[1][1])) > 90) {
      refuse(row, 'this altitude is no angle. Head the column of angles "elevation".');
    }
    const stepS = timesS[index] - timesS[index - 1];
    if (notes.length < 5 && stepS > Math.max(LEAST_GAP_S, GAP_RATIO * (timesS[index - 1] - timesS[index - 2]))) {
      notes.push(`The array holds still for ${Math.round(stepS)} s before line ${row.line}.`);
    }
    return { line: row.line, timeS: timesS[index] - originS, angles: Object.fromEntries(angles) };
  });
  return { rows, startsAtMs: originS === 0 ? null : originS * 1000, notes };
}

/** Whether a text is a track of any kind that `parseTrack` reads. */
export function isTrack(text: string): boolean {
  return isTle(text) || isHorizonsTable(text) || isCsvTable(text, TRACK_TABLE);
}

/**
 * A timed track from a table, an orbit program's report, or two-line elements. Its directions are not yet checked
 * against a cone.
 * @param reaches Picks, from elements, a pass that the array can point at.
 */
export function parseTrack(
  written: string,
  file: string,
  choice: PassChoice = {},
  reaches?: (angles: LookAngles) => boolean,
): Track {
  const text = tidyText(written);
  if (isTle(text) && !isHorizonsTable(text)) {
    const { line, points, startsAtMs, notes } = nextPass(text, file, choice, reaches);
    return { rows: points.map((point) => ({ line, ...point })), startsAtMs, notes };
  }
  const stray = (['site', 'satellite', 'from', 'stepS'] as const).find((key) => choice[key] !== undefined);
  if (stray) refuse({ file, line: 1 }, `${stray} goes only with two-line elements (TLE), and this file holds none.`);
  return parseRows(text, file);
}
