import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { type Chart, type Trace, valueAt } from './chart.js';
import { plotData, plotOptions } from './plot-options.js';
import { type PlotCommands, roundedOn } from './plot-view.js';
import { PLOT_HELP, usePlotInput } from './use-plot-input.js';

interface LinePlotProps {
  /** Its chart is drawn again whenever that is a new object. */
  readonly commands: PlotCommands;
  /** Shown over the empty axes. */
  readonly hint?: string;
  onCursor?(x: number | null): void;
}

function legendItems(traces: readonly Trace[], { y }: Chart, cursorX: number | null): JSX.Element[] {
  return traces.map((trace) => {
    const value = cursorX === null ? null : valueAt(trace, cursorX);
    return (
      <li key={trace.column}>
        <i class={`${trace.colour} ${trace.look ?? ''}`} />
        {trace.label}
        {value !== null && <b>{y.reading(value)}</b>}
      </li>
    );
  });
}

/** Starts the legend of what is stored. */
export function StoredHeading({ label, onClear }: { readonly label: string; onClear(): void }): JSX.Element {
  const name = 'Clear the stored trace';
  return (
    <li>
      <button type="button" class="quiet" aria-label={name} title={name} onClick={onClear}>
        ✕
      </button>
      Stored: {label}
    </li>
  );
}

/** A chart that fills the room it is given, with a legend that reads out the values under the pointer. */
export function LinePlot(props: LinePlotProps): JSX.Element {
  const { commands, hint } = props;
  const { chart } = commands;
  const latest = useRef(props);
  latest.current = props;
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const [cursorX, setCursorX] = useState<number | null>(null);
  const handlers = usePlotInput(commands, () => plot.current as uPlot);
  const styles = chart.traces.map(({ colour, look }) => [colour, look]);
  const look = JSON.stringify([useStore(theme), styles, chart.y.steps]);

  useLayoutEffect(() => {
    const element = frame.current as HTMLDivElement;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const options = plotOptions(
      () => latest.current.commands.chart,
      (at) => {
        const x = at === null ? null : roundedOn(latest.current.commands.chart.x.range, at);
        setCursorX(x);
        latest.current.onCursor?.(x);
      },
    );
    const made = new uPlot({ ...options, ...size() }, plotData(chart), element);
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(element);
    plot.current = made;
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [look]);
  useLayoutEffect(() => plot.current?.setData(plotData(chart)), [chart]);

  const items = (isStored: boolean): JSX.Element[] =>
    legendItems(
      chart.traces.filter(({ colour }) => (colour === 'stored') === isStored),
      chart,
      cursorX,
    );
  return (
    <div class="line-plot">
      <ul class="legend">
        {cursorX !== null && (
          <li>
            <b>{chart.x.reading(cursorX)}</b>
          </li>
        )}
        {items(false)}
      </ul>
      {chart.storedLabel !== undefined && (
        <ul class="legend">
          <StoredHeading label={chart.storedLabel} onClear={() => commands.change({ stored: null })} />
          {items(true)}
        </ul>
      )}
      <div
        class="graphic"
        ref={frame}
        role="application"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes keys of its own, and ARIA has no role for a plot.
        tabIndex={0}
        aria-label={chart.summary}
        aria-description={PLOT_HELP}
        {...handlers}
      />
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}
