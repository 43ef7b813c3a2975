// CSV, MDIF and CITI all come down to titled columns of numbers. This turns such columns into a network.
import { quote } from '../../base/input-error.js';
import { RADIANS_PER_DEGREE } from '../../scan/direction.js';
import { type FileLine, refuse } from '../lines.js';
import type { ColumnName, ValuePart } from './column-names.js';
import { immittanceToS } from './convert.js';
import { MAX_PORTS } from './header.js';
import type { References, Touchstone } from './network.js';
import { inRisingOrder } from './order.js';
import { toRectangular } from './points.js';

export interface DataColumn extends ColumnName {
  readonly title: string;
  readonly values: ArrayLike<number>;
}

/** One sweep in frequency, at one value of every other variable. */
export interface SweepColumns extends FileLine {
  readonly layout: 'CSV' | 'MDIF' | 'CITI';
  readonly frequencyHz: ArrayLike<number>;
  /** Where each point stands in the file. */
  readonly lines: ArrayLike<number>;
  readonly columns: readonly DataColumn[];
  /** Each as `name = value`. */
  readonly variables: readonly string[];
  readonly comments: readonly string[];
  readonly notes: readonly string[];
  readonly referenceOhm?: number;
  /** Whether Z and Y are given as multiples of the reference, as in Touchstone 1. */
  readonly isNormalised?: boolean;
}

/** The columns of one parameter. */
interface ParameterColumns {
  readonly name: ColumnName;
  readonly parts: Partial<Record<ValuePart, DataColumn>>;
}

export const MAX_SWEEPS = 10_000;
/** In a matrix of which the file gives only some entries. */
const MAX_VALUES = 20_000_000;
const DEFAULT_REFERENCE_OHM = 50;
/** No reflection comes near this, so a column that does holds something else. */
const MAX_REFLECTION = 3;

const keyOf = (parameter: string, row: string, column: string): string => `${parameter}(${row},${column})`;
const listed = (names: readonly string[]): string => `${names.slice(0, 6).join(', ')}${names.length > 6 ? ', …' : ''}`;

function formatOf({ parts }: ParameterColumns): Touchstone['format'] | undefined {
  if (parts.re && parts.im) return 'RI';
  if (!parts.deg && !parts.rad) return undefined;
  return parts.magnitude ? 'MA' : parts.db && 'DB';
}

function valueAt(trace: ParameterColumns, point: number): [number, number] {
  const { re, im, magnitude, db, deg, rad } = trace.parts;
  const at = (column?: DataColumn): number => (column ? column.values[point] * column.scale : Number.NaN);
  const format = formatOf(trace) ?? 'RI';
  if (format === 'RI') return [at(re), at(im)];
  return toRectangular(format, at(magnitude ?? db), deg ? at(deg) : at(rad) / RADIANS_PER_DEGREE);
}

/** The traces that have both their numbers, by key. */
function tracesIn(sweep: SweepColumns, notes: string[]): Map<string, ParameterColumns> {
  const traces = new Map<string, ParameterColumns>();
  const unused: string[] = [];
  for (const column of sweep.columns) {
    const key = keyOf(column.parameter, column.row, column.column);
    const trace = traces.get(key) ?? { name: column, parts: {} };
    traces.set(key, trace);
    if (column.part && !trace.parts[column.part] && !formatOf(trace)) trace.parts[column.part] = column;
    else unused.push(quote(column.title));
  }
  for (const [key, trace] of traces) {
    if (formatOf(trace)) continue;
    traces.delete(key);
    unused.push(...Object.values(trace.parts).map(({ title }) => quote(title)));
  }
  if (unused.length > 0) notes.push(`Passed over, as repeated or without both magnitude and phase: ${listed(unused)}.`);
  return traces;
}

/** The ports whose reflection is given: by number where they are numbered, and else the feed first. */
function portsAmong(traces: readonly ParameterColumns[]): string[] {
  const names = traces.filter(({ name }) => name.row === name.column).map(({ name }) => name.row);
  const isNumbered = new Set(names.map((name) => name.replace(/\d+/g, ''))).size === 1;
  if (isNumbered) return names.sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  return names.sort((a, b) => Number(/^feed/i.test(b)) - Number(/^feed/i.test(a)));
}

function referencesOf(
  sweep: SweepColumns,
  traces: Map<string, ParameterColumns>,
  ports: readonly string[],
): References | undefined {
  const own = ports.flatMap((port) => traces.get(keyOf('reference', port, port)) ?? []);
  if (own.length < ports.length) return undefined;
  const part = (which: 0 | 1): Float64Array =>
    new Float64Array(sweep.frequencyHz.length * ports.length).map(
      (_, at) => valueAt(own[at % ports.length], Math.floor(at / ports.length))[which],
    );
  const references = { re: part(0), im: part(1) };
  const isWhole = references.re.every(Number.isFinite) && references.im.every(Number.isFinite);
  return isWhole ? references : refuse(sweep, 'a port impedance is missing or not finite.');
}

/** Whether some port's reflection is given, with its phase. */
export function hasReflection(sweep: SweepColumns): boolean {
  return [...tracesIn(sweep, []).values()].some(
    ({ name }) => name.parameter !== 'reference' && name.row === name.column,
  );
}

function matricesOf(
  sweep: SweepColumns,
  entries: readonly (ParameterColumns | undefined)[],
): Pick<Touchstone, 'sRe' | 'sIm'> {
  const { file, frequencyHz, lines } = sweep;
  const [sRe, sIm] = [0, 1].map(() => new Float64Array(frequencyHz.length * entries.length));
  for (let point = 0; point < frequencyHz.length; point++) {
    const place = { file, line: lines[point] };
    if (!(frequencyHz[point] >= 0 && Number.isFinite(frequencyHz[point])))
      refuse(place, 'this is not a possible frequency.');
    entries.forEach((trace, entry) => {
      if (!trace) return;
      const { parameter, row, column } = trace.name;
      const [re, im] = valueAt(trace, point);
      if (!Number.isFinite(re + im))
        refuse(place, `${keyOf(parameter, row, column)} is missing or not a finite number.`);
      const isReflection = parameter === 'S' && row === column;
      if (isReflection && trace.parts.magnitude && trace.parts.magnitude.values[point] < 0) {
        refuse(place, `${quote(trace.parts.magnitude.title)} is negative. If it is in decibels, put dB in its title.`);
      }
      if (isReflection && entry === 0 && Math.hypot(re, im) > MAX_REFLECTION) {
        refuse(
          place,
          `${keyOf(parameter, row, column)} is too large for a reflection. If it is in ohms, title it Z11.`,
        );
      }
      sRe[point * entries.length + entry] = re;
      sIm[point * entries.length + entry] = im;
    });
  }
  return { sRe, sIm };
}

/** The network between the ports whose reflections the columns give. */
export function networkFrom(sweep: SweepColumns): Touchstone {
  const { file, layout, frequencyHz, variables, referenceOhm } = sweep;
  const notes = [...sweep.notes];
  const traces = tracesIn(sweep, notes);
  const ofKind = (kind: string): ParameterColumns[] =>
    [...traces.values()].filter(({ name }) => name.parameter === kind);
  const parameter =
    (['S', 'Z', 'Y'] as const).find((kind) => portsAmong(ofKind(kind)).length > 0) ??
    refuse(
      sweep,
      'no reflection, such as S11, is given with its phase. Export real and imaginary parts, or dB and angle.',
    );
  const names = portsAmong(ofKind(parameter));
  const ports = names.length;
  if (frequencyHz.length === 0) refuse(sweep, 'no rows of numbers follow this header.');
  if (ports > MAX_PORTS || frequencyHz.length * ports ** 2 > MAX_VALUES) {
    refuse(sweep, `the limits are ${MAX_PORTS} ports and ${MAX_VALUES} values in all.`, 'too_large');
  }
  const keys = names.flatMap((row) => names.map((column) => keyOf(parameter, row, column)));
  const absent = keys.filter((key) => !traces.has(key));
  const known = new Set(keys);
  const others = [...traces].filter(([key, { name }]) => !known.has(key) && name.parameter !== 'reference');
  if (others.length > 0) notes.push(`Read as a ${ports}-port, without ${listed(others.map(([key]) => key))}.`);
  if (absent.length > 0 && parameter !== 'S') refuse(sweep, `${listed(absent)} must be given too, to work out S.`);
  if (absent.length > 0) notes.push(`The file lacks ${listed(absent)}, for which 0 was taken.`);
  if (names.some((name, index) => name !== String(index + 1))) notes.push(`The ports are, in order, ${listed(names)}.`);

  const stated = parameter === 'S' ? referencesOf(sweep, traces, names) : undefined;
  const isAssumed = !stated && referenceOhm === undefined && parameter === 'S';
  if (isAssumed) notes.push(`The file names no reference impedance, so ${DEFAULT_REFERENCE_OHM} Ω (ohm) was taken.`);
  if (stated) notes.push("Each port's reference was taken from the file's column of port impedances.");
  const entries = keys.map((key) => traces.get(key));
  const labels = names.map((name, index) => `Port[${index + 1}] = ${name}`).filter((label) => !/= \d+$/.test(label));
  const written: Touchstone = {
    file,
    version: layout,
    parameter,
    format: (entries[0] && formatOf(entries[0])) ?? 'RI',
    ports,
    frequencyHz,
    ...matricesOf(sweep, entries),
    references: stated ?? { re: names.map(() => referenceOhm ?? DEFAULT_REFERENCE_OHM), im: names.map(() => 0) },
    ...(isAssumed && { referenceAssumed: true }),
    ...(absent.length > 0 && { absent }),
    waves: stated && layout === 'CSV' ? 'traveling' : 'power',
    noisePoints: 0,
    variables,
    comments: [...variables, ...labels, ...sweep.comments],
    notes,
  };
  const converted = parameter === 'S' ? {} : immittanceToS({ ...written, version: sweep.isNormalised ? '1' : layout });
  return inRisingOrder({ ...written, ...converted }, sweep.lines);
}
