import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import { useStore } from '../state/store.js';
import { theme } from '../state/theme.js';
import { type Chart, nearestIndex, type Trace } from './chart.js';
import { plotData, plotOptions } from './plot-options.js';

interface LinePlotProps {
  /** Drawn again whenever it is a new object. */
  readonly chart: Chart;
  /** Shown over the empty axes. */
  readonly hint?: string;
  onCursor?(x: number | null): void;
}

/** A trace's value at `x`: the step in force there, or the nearest point. */
function valueAt({ x: xs, y, look }: Trace, x: number): number | null {
  if (look === 'marks') return null;
  return y[look === 'steps' ? xs.findLastIndex((start) => start <= x) : nearestIndex(xs, x)] ?? null;
}

function Legend({ chart, cursorX }: { readonly chart: Chart; readonly cursorX: number | null }): JSX.Element {
  return (
    <ul class="legend">
      {cursorX !== null && (
        <li>
          <b>{chart.x.reading(cursorX)}</b>
        </li>
      )}
      {chart.traces.map((trace) => {
        const value = cursorX === null ? null : valueAt(trace, cursorX);
        return (
          <li key={trace.column}>
            <i class={`${trace.colour} ${trace.look ?? ''}`} />
            {trace.label}
            {value !== null && <b>{chart.y.reading(value)}</b>}
          </li>
        );
      })}
    </ul>
  );
}

/** A chart that fills the room it is given, with a legend that reads out the values under the pointer. */
export function LinePlot(props: LinePlotProps): JSX.Element {
  const { chart, hint } = props;
  const latest = useRef(props);
  latest.current = props;
  const frame = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot | null>(null);
  const [cursorX, setCursorX] = useState<number | null>(null);
  const look = JSON.stringify([useStore(theme), chart.traces.map(({ colour, look }) => [colour, look])]);

  useLayoutEffect(() => {
    const element = frame.current as HTMLDivElement;
    const size = (): { width: number; height: number } => ({
      width: element.clientWidth,
      height: element.clientHeight,
    });
    const options = plotOptions(
      () => latest.current.chart,
      (x) => {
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

  return (
    <div class="line-plot">
      <Legend chart={chart} cursorX={cursorX} />
      <div class="graphic" ref={frame} role="img" aria-label={chart.summary} />
      {hint && <p class="hint">{hint}</p>}
    </div>
  );
}
