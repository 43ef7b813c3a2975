import type { CsvCell } from '../../../sim/formats/csv-writer.js';

export interface Trace {
  readonly label: string;
  /** Heading of its column in a saved file. */
  readonly column: string;
  /** A custom property of the style sheet. */
  readonly colour: 'predicted' | 'measured' | 'reference' | 'limit' | 'danger';
  readonly look?: 'dashed' | 'dotted' | 'steps' | 'marks';
  /** Rising. */
  readonly x: readonly number[];
  readonly y: readonly (number | null)[];
}

export interface Axis {
  readonly range: readonly [number, number];
  /** Least distance between ticks, and the steps that they may take. */
  readonly spacePx?: number;
  readonly steps?: number[];
  tick(value: number): string;
  /** Under the cursor. */
  reading(value: number): string;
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
  /** An upright line at this x. */
  readonly markX?: number;
}

/** Index of the value nearest `wanted`. */
export function nearestIndex(values: readonly number[], wanted: number): number {
  let best = 0;
  values.forEach((value, index) => {
    if (Math.abs(value - wanted) < Math.abs(values[best] - wanted)) best = index;
  });
  return best;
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
