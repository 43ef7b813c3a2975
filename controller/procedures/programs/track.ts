import { quote } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';
import {
  type CsvKind,
  type CsvRow,
  type CsvTable,
  numericCell,
  parseCsvTable,
} from '../../../sim/formats/csv-reader.js';
import { tidyText } from '../../../sim/formats/decode.js';
import { refuse } from '../../../sim/formats/lines.js';
import { ANGLE_FORMS, type AngleKey, type GivenAngles } from '../../../sim/scan/coordinates.js';
import { RADIANS_PER_DEGREE } from '../../../sim/scan/direction.js';
import { MAX_PROGRAM_POINTS } from './schema.js';

export interface TrackRow {
  readonly line: number;
  readonly timeS: number;
  readonly angles: GivenAngles;
}

export interface Track {
  readonly rows: readonly TrackRow[];
  /** For a track in UTC: the moment that its times count from, in milliseconds since 1970. */
  readonly startsAtMs: number | null;
}

type TrackColumn = AngleKey | 'time';

/** Matched against a header in lower case, with all but its letters removed. The group is the unit. */
const HEADERS: Readonly<Record<TrackColumn, RegExp>> = {
  time: /^(?:t|time|elapsed|elapsedtime|timestamp|date|datetime|unix|unixtime|)(s|secs?|seconds|ms|min|minutes|utc|)$/,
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

const TIMESTAMP =
  /^(\d{4})[-/](\d\d)[-/](\d\d)[t ](\d\d?):(\d\d)(?::(\d\d(?:[.,]\d{1,9})?))? ?(z|utc|[+-]\d\d:?\d\d|)$/i;
/** A time this large, in seconds, can only be Unix time. */
const UNIX_TIME_FROM_S = 1e9;

function findColumns(cells: readonly string[], key: TrackColumn): { index: number; unit: string }[] {
  return cells.flatMap((cell, index) => {
    const letters = cell.toLowerCase().replace(/\P{L}/gu, '');
    const match = letters === '' ? null : HEADERS[key].exec(letters);
    return match ? [{ index, unit: match[1] }] : [];
  });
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

/** Unix time in seconds. */
function readTimestamp(cell: string, row: CsvRow, headerSaysUtc: boolean): number {
  const [, year, month, day, hour, minute, second = '0', zone] =
    TIMESTAMP.exec(cell) ??
    refuse(
      row,
      `the time ${quote(cell)} is ambiguous. Give seconds from the start, or UTC as in 2030-01-31T12:00:00Z.`,
    );
  if (zone === '' && !headerSaysUtc)
    refuse(row, `the time ${quote(cell)} has no zone. End it with Z, or head the column "UTC".`);
  const offset = /\d/.test(zone) ? `${zone.slice(0, 3)}:${zone.slice(-2)}` : 'Z';
  const minuteMs = Date.parse(`${year}-${month}-${day}T${hour.padStart(2, '0')}:${minute}${offset}`);
  const seconds = Number(second.replace(',', '.'));
  const dayExists = new Date(`${year}-${month}-${day}`).getUTCDate() === Number(day);
  if (Number.isNaN(minuteMs) || !dayExists || seconds >= 61) refuse(row, `there is no such time as ${quote(cell)}.`);
  return minuteMs / 1000 + seconds;
}

/** A timed track from CSV text. Its directions are not yet checked against a cone. */
export function parseTrack(csv: string, file: string): Track {
  const table = parseCsvTable(tidyText(csv), file, TRACK_TABLE, MAX_PROGRAM_POINTS);
  const [form, other] = formsIn(table.header.cells);
  if (other)
    refuse(table.header, `the direction is given twice, as ${form.join('/')} and ${other.join('/')}. Keep one.`);
  const time = onlyColumn(table, 'time');
  const columns = form.map((key) => ({ key, ...onlyColumn(table, key) }));
  const timesS = table.rows.map((row) => {
    const cell = row.cells[time.index] ?? '';
    return /\d[-/:]\d/.test(cell) ? readTimestamp(cell, row, time.unit === 'utc') : readNumber(table, row, time, 's');
  });
  const originS = timesS[0] >= UNIX_TIME_FROM_S ? timesS[0] : 0;
  const rows = table.rows.map((row, index) => {
    if (timesS[index] < 0) refuse(row, 'a time cannot be negative.');
    if (timesS[index] <= timesS[index - 1]) {
      refuse(row, `times must rise, but this one is not after that on line ${table.rows[index - 1].line}.`);
    }
    const angles = columns.map((column) => [column.key, readNumber(table, row, column, form[0] === 'u' ? '' : 'deg')]);
    return { line: row.line, timeS: timesS[index] - originS, angles: Object.fromEntries(angles) };
  });
  return { rows, startsAtMs: originS === 0 ? null : originS * 1000 };
}
