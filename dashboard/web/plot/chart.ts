import type { CsvCell } from '../../../sim/formats/csv-writer.js';

/** From the lower value to the higher. */
export type Span = readonly [number, number];

export interface Trace {
  readonly label: string;
  /** Heading of its column in a saved file. */
  readonly column: string;
  /** A custom property of the style sheet. */
  readonly colour: 'predicted' | 'measured' | 'reference' | 'limit' | 'danger' | 'stored';
  readonly look?: 'dashed' | 'dotted' | 'steps' | 'marks';
  /** Rising. */
  readonly x: readonly number[];
  readonly y: readonly (number | null)[];
}

export interface Axis {
  readonly range: Span;
  readonly label?: string;
  /** Least distance between ticks, and the steps that they may take. */
  readonly spacePx?: number;
  readonly steps?: number[];
  /** @param decimals As many as tell one tick's value from the next. */
  tick(value: number, decimals: number): string;
  /** Under the cursor or a marker. */
  reading(value: number): string;
  /** Between two markers, where `reading` would not do. */
  difference?(by: number): string;
  /** Lets a marker's place be typed. `parse` throws an `InputError`. */
  readonly entry?: { text(value: number): string; parse(text: string): number };
}

/** A plot as data: both the drawing and the saved file are made from it. */
export interface Chart {
  /** What the plot shows, for those who cannot see it. */
  readonly summary: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly traces: readonly Trace[];
  /** A line at `value`, shaded on the side that misses it. */
  readonly limit?: { readonly value: number; readonly label: string; readonly missed: 'above' | 'below' };
  /** An upright line. */
  readonly mark?: { readonly x: number; readonly label: string };
}

/** A trace's value at `x`: the step in force there, or on the straight line between two points. Null past its ends. */
export function valueAt({ x: xs, y, look }: Pick<Trace, 'x' | 'y' | 'look'>, x: number): number | null {
  const at = xs.findLastIndex((start) => start <= x);
  if (look === 'marks' || at < 0) return null;
  if (look === 'steps' || xs[at] === x) return y[at];
  const [from, to = null] = [y[at], y[at + 1]];
  return from === null || to === null ? null : from + ((to - from) * (x - xs[at])) / (xs[at + 1] - xs[at]);
}

/** The heading of a column, once its trace has been stored. */
export function storedColumn(column: string): string {
  return `stored${column[0].toUpperCase()}${column.slice(1)}`;
}

/** One row for each x of any trace, with an empty cell where a trace has no point: nothing is interpolated. */
export function traceRows(xColumn: string, traces: readonly Pick<Trace, 'column' | 'x' | 'y'>[]): CsvCell[][] {
  const lookups = traces.map(({ x, y }) => new Map(x.map((value, index) => [value, y[index]])));
  const allX = [...new Set(traces.flatMap(({ x }) => x))].sort((a, b) => a - b);
  return [
    [xColumn, ...traces.map(({ column }) => column)],
    ...allX.map((x) => [x, ...lookups.map((lookup) => lookup.get(x))]),
  ];
}
