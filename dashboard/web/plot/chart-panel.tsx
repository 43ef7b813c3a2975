import type { ComponentChildren, JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { useStore } from '../state/store.js';
import { clockText } from '../text/format.js';
import { saveCsv } from '../text/save.js';
import { Choice } from '../ui/form.js';
import { Panel } from '../ui/panel.js';
import { SaveButton } from '../ui/save-button.js';
import { type Chart, traceRows } from './chart.js';
import { LinePlot } from './line-plot.js';
import { MarkerList } from './marker-list.js';
import { savePng } from './plot-image.js';
import { MAX_MARKERS, PlotCommands, plotView, showChart, ZOOM_IN } from './plot-view.js';
import { PLOT_HELP } from './use-plot-input.js';

/** One way to show a plot's data. */
interface PlotFormat {
  readonly title: string;
  readonly chart: Chart;
  /** The saved file's name and the heading of its first column. */
  readonly file: { readonly stem: string; readonly xColumn: string };
}

interface ChartPanelProps extends PlotFormat {
  /** The same traces in another unit, which a switch then offers. */
  readonly otherFormat?: PlotFormat;
  /** What the curves are for, such as a direction. It names a stored trace, and heads a saved picture. */
  readonly subject?: string;
  readonly note?: string;
  readonly class: string;
  readonly stale?: boolean;
  readonly hint?: string;
  readonly tools?: ComponentChildren;
  readonly children?: ComponentChildren;
  /** For a plot against time, which has no trace to store and more to save than it draws. */
  readonly saveRecord?: () => void;
  onCursor?(x: number | null): void;
}

const ICONS = {
  marker: 'M3 4h10l-5 9Z',
  zoomIn: 'M2 7a5 5 0 1 0 10 0A5 5 0 1 0 2 7M10.7 10.7 14 14M5 7h4M7 5v4',
  zoomOut: 'M2 7a5 5 0 1 0 10 0A5 5 0 1 0 2 7M10.7 10.7 14 14M5 7h4',
  whole: 'M2 3v10M14 3v10M4.5 8h7M6.5 6l-2 2 2 2M9.5 6l2 2-2 2',
};

function iconButton(name: string, icon: string, enabled: boolean, onClick: () => void): JSX.Element {
  return (
    <button type="button" class="quiet" aria-label={name} title={name} disabled={!enabled} onClick={onClick}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <path d={icon} />
      </svg>
    </button>
  );
}

/** Keeps the curves on show, to compare later ones with. */
export function StoreButton({ what, onStore }: { readonly what: string; readonly onStore?: () => void }): JSX.Element {
  const name = `Store ${what} to compare with`;
  return (
    <button type="button" class="quiet" aria-label={name} title={name} disabled={!onStore} onClick={onStore}>
      Store
    </button>
  );
}

/** What a stored trace is called. */
export function storedName(subject: string | undefined): string {
  return [subject, clockText(Date.now())].filter(Boolean).join(', ');
}

/** Every line plot of the console: a chart with markers, zoom, a stored trace, and buttons that save it. */
export function ChartPanel(props: ChartPanelProps): JSX.Element {
  const { otherFormat, subject, note, hint, saveRecord } = props;
  const store = plotView(props.title);
  const view = useStore(store);
  const formats: PlotFormat[] = otherFormat ? [props, otherFormat] : [props];
  const { title, chart, file } = formats[view.format];
  const shown = useMemo(() => showChart(chart, view), [chart, view]);
  const commands = new PlotCommands(store, shown);
  const [hasLive, hasAny] = [chart, shown].map(({ traces }) => traces.some(({ x }) => x.length > 0));
  const what = `the ${title} plot`;
  const keep = (): void =>
    commands.change({ stored: { label: storedName(subject), charts: formats.map((format) => format.chart) } });
  const saveTraces = (): void => saveCsv(file.stem, traceRows(file.xColumn, shown.traces));
  const savePicture = (): Promise<void> =>
    savePng(file.stem, [title, note, subject].filter(Boolean).join(' · '), shown);

  return (
    <Panel
      title={title}
      note={note}
      class={`chart-panel ${props.class}`}
      stale={props.stale}
      tools={
        <>
          {props.tools}
          {otherFormat && (
            <Choice
              label="Format"
              value={String(view.format)}
              options={formats.map((format, at) => [String(at), format.title] as const)}
              onChange={(at) => commands.change({ format: Number(at) })}
            />
          )}
          <div class="tools plot-tools">
            {iconButton(`Add a marker to ${what}`, ICONS.marker, hasAny && view.markers.length < MAX_MARKERS, () =>
              commands.addMarker(),
            )}
            {iconButton(`Zoom in on ${what}`, ICONS.zoomIn, hasAny, () => commands.zoomBy(ZOOM_IN))}
            {iconButton(`Zoom out of ${what}`, ICONS.zoomOut, shown.isZoomed, () => commands.zoomBy(1 / ZOOM_IN))}
            {iconButton(`Show all of ${what}`, ICONS.whole, shown.isZoomed, () => commands.change({ zoom: null }))}
            {!saveRecord && <StoreButton what={what} onStore={hasLive ? keep : undefined} />}
            <SaveButton format="CSV" what={what} onSave={saveRecord ?? (hasAny ? saveTraces : undefined)} />
            <SaveButton format="PNG" what={what} onSave={hasAny ? savePicture : undefined} />
          </div>
        </>
      }
    >
      <LinePlot commands={commands} hint={hasLive ? undefined : hint} onCursor={props.onCursor} />
      <MarkerList commands={commands} />
      {props.children}
      <p class="plot-keys note">{PLOT_HELP}</p>
    </Panel>
  );
}
