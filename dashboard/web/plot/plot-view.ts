import { createStore, type Store } from '../state/store.js';
import { type Axis, type Chart, type Span, storedColumn, type Trace } from './chart.js';

export interface PlotMarker {
  /** From 1. It stays with the marker when others are removed. */
  readonly number: number;
  readonly x: number;
}

/** What the operator has done to a plot. It outlasts a retune and a change of tab. */
export interface PlotView {
  /** Which of the plot's formats is on show. */
  readonly format: number;
  readonly zoom: Span | null;
  readonly markers: readonly PlotMarker[];
  /** The number of the marker that a click or a key moves. */
  readonly active: number;
  /** The plot as it was, in each of its formats. */
  readonly stored: { readonly label: string; readonly charts: readonly Chart[] } | null;
}

/** A chart as it is drawn and saved: zoomed, with its markers and its stored traces. */
export interface ShownChart extends Chart, Pick<PlotView, 'markers' | 'active'> {
  /** The x range before any zoom. */
  readonly whole: Span;
  readonly isZoomed: boolean;
  readonly storedLabel: string | undefined;
}

export const MAX_MARKERS = 4;
/** What one press of a button or key multiplies the span by. */
export const ZOOM_IN = 0.5;
const MAX_ZOOM = 500;

const views = new Map<string, Store<PlotView>>();

/** The view of the plot with this title. */
export function plotView(title: string): Store<PlotView> {
  const view =
    views.get(title) ?? createStore<PlotView>({ format: 0, zoom: null, markers: [], active: 1, stored: null });
  views.set(title, view);
  return view;
}

export function isWithin([low, high]: Span, value: number): boolean {
  return value >= low && value <= high;
}

/** `wanted`, moved inside the axis and no narrower than its ticks allow. Null if that is the whole axis. */
function fitZoom([from, to]: Span, [low, high]: Span, { steps }: Axis): Span | null {
  const width = Math.max(to - from, (high - low) / MAX_ZOOM, 2 * (steps?.[0] ?? 0));
  if (width >= 0.999 * (high - low) || to < low || from > high) return null;
  const start = Math.min(high - width, Math.max(low, (from + to - width) / 2));
  return [start, start + width];
}

/** The part of `whole` that the curves take up across `span`, with a margin. */
function fitHeight(traces: readonly Trace[], span: Span, whole: Span): Span {
  const values = traces
    .filter(({ colour, look }) => colour !== 'limit' && look !== 'marks')
    .flatMap(({ x, y }) => y.filter((_, at) => (x[at + 1] ?? x[at]) >= span[0] && (x[at - 1] ?? x[at]) <= span[1]))
    .filter((value) => value !== null);
  const [least, most] = [Math.max(whole[0], Math.min(...values)), Math.min(whole[1], Math.max(...values))];
  if (least > most) return whole;
  const margin = Math.max(0.1 * (most - least), 0.02 * (whole[1] - whole[0]));
  return [Math.max(whole[0], least - margin), Math.min(whole[1], most + margin)];
}

function asStored(trace: Trace): Trace {
  return { ...trace, colour: 'stored', column: storedColumn(trace.column) };
}

export function showChart(chart: Chart, { format, zoom, markers, active, stored }: PlotView): ShownChart {
  const kept = stored?.charts[format];
  const keptTraces = kept?.traces.filter(({ colour, x }) => colour !== 'limit' && x.length > 0) ?? [];
  const traces = [...chart.traces, ...keptTraces.map(asStored)];
  const ends = [...chart.y.range, ...(kept?.y.range ?? [])];
  const height: Span = [Math.min(...ends), Math.max(...ends)];
  const span = zoom && fitZoom(zoom, chart.x.range, chart.x);
  return {
    ...chart,
    traces,
    x: { ...chart.x, range: span ?? chart.x.range },
    y: { ...chart.y, range: span ? fitHeight(traces, span, height) : height },
    whole: chart.x.range,
    isZoomed: span !== null,
    markers,
    active,
    storedLabel: kept && stored?.label,
  };
}

/** `x`, without the digits that a pointer cannot mean on an axis of this range. */
export function roundedOn([low, high]: Span, x: number): number {
  const step = 10 ** Math.floor(Math.log10((high - low) / 200));
  return Math.min(high, Math.max(low, Number((Math.round(x / step) * step).toPrecision(15))));
}

/** What the buttons, the pointer and the keys can do to the plot that shows `chart`. */
export class PlotCommands {
  constructor(
    private readonly view: Store<PlotView>,
    readonly chart: ShownChart,
  ) {}

  change(changes: Partial<PlotView>): void {
    this.view.set({ ...this.view.get(), ...changes });
  }

  zoomTo(span: Span): void {
    this.change({ zoom: fitZoom(span, this.chart.whole, this.chart.x) });
  }

  /** Keeps `about` where it is. By default it centres on the active marker, if that is in view. */
  zoomBy(factor: number, about?: number): void {
    const [low, high] = this.#range;
    const x = about ?? this.#start;
    const share = about === undefined ? 0.5 : (about - low) / (high - low);
    const width = factor * (high - low);
    this.zoomTo([x - share * width, x + (1 - share) * width]);
  }

  /** Moves a marker, or makes it. A zoomed view follows it. */
  placeMarker(x: number, number = this.view.get().active): void {
    const others = this.view.get().markers.filter((marker) => marker.number !== number);
    this.change({ markers: [...others, { number, x }].sort((a, b) => a.number - b.number), active: number });
    const [low, high] = this.#range;
    if (!isWithin([low, high], x)) this.zoomTo([x - (high - low) / 2, x + (high - low) / 2]);
  }

  addMarker(): void {
    const { markers } = this.view.get();
    const numbers = Array.from({ length: MAX_MARKERS }, (_, at) => at + 1);
    const free = numbers.find((number) => markers.every((marker) => marker.number !== number));
    if (!free) return;
    const [low, high] = this.#range;
    this.placeMarker(roundedOn([low, high], low + ((high - low) * free) / (MAX_MARKERS + 1)), free);
  }

  removeMarker(number = this.view.get().active): void {
    const markers = this.view.get().markers.filter((marker) => marker.number !== number);
    this.change({ markers, active: markers.at(-1)?.number ?? 1 });
  }

  /** Moves the active marker by this many of the first trace's points. */
  stepMarker(points: number): void {
    const from = this.#start;
    const ahead = this.chart.traces[0].x.filter((x) => (x - from) * points > 0 && isWithin(this.chart.whole, x));
    const nearestFirst = points > 0 ? ahead : ahead.toReversed();
    this.placeMarker(nearestFirst.slice(0, Math.abs(points)).at(-1) ?? from);
  }

  /** Moves a marker to the first trace's highest (1) or lowest (−1) point in view. */
  search(sense: 1 | -1, number?: number): void {
    const [{ x, y }] = this.chart.traces;
    const inView = y.flatMap((value, at) => (value !== null && isWithin(this.#range, x[at]) ? [{ value, at }] : []));
    const [best] = inView.sort((a, b) => sense * (b.value - a.value));
    if (best) this.placeMarker(x[best.at], number);
  }

  /** Read from the view, since two events may come before the chart is drawn again. */
  get #range(): Span {
    const { zoom } = this.view.get();
    return (zoom && fitZoom(zoom, this.chart.whole, this.chart.x)) ?? this.chart.whole;
  }

  /** The active marker if it is in view, and else the middle. */
  get #start(): number {
    const { markers, active } = this.view.get();
    const x = markers.find(({ number }) => number === active)?.x;
    const [low, high] = this.#range;
    return x !== undefined && isWithin([low, high], x) ? x : (low + high) / 2;
  }
}
