import type { ComponentChildren, JSX } from 'preact';
import { saveCsv } from '../text/save.js';
import { Panel } from '../ui/panel.js';
import { SaveButton } from '../ui/save-button.js';
import { type Chart, traceRows } from './chart.js';
import { LinePlot } from './line-plot.js';

interface ChartPanelProps {
  readonly title: string;
  readonly note?: string;
  readonly class: string;
  readonly chart: Chart;
  /** The saved file's name and the heading of its first column. */
  readonly file: { readonly stem: string; readonly xColumn: string };
  readonly stale?: boolean;
  readonly hint?: string;
  readonly tools?: ComponentChildren;
  readonly children?: ComponentChildren;
  onCursor?(x: number | null): void;
}

/** A chart with a heading and a button that saves what it shows. */
export function ChartPanel({ chart, file, hint, tools, children, onCursor, ...panel }: ChartPanelProps): JSX.Element {
  const hasPoints = chart.traces.some(({ x }) => x.length > 0);
  const save = (): void => saveCsv(file.stem, traceRows(file.xColumn, chart.traces));
  return (
    <Panel
      {...panel}
      tools={
        <>
          {tools}
          <SaveButton format="CSV" what={`the ${panel.title} plot`} onSave={hasPoints ? save : undefined} />
        </>
      }
    >
      <LinePlot chart={chart} hint={hasPoints ? undefined : hint} onCursor={onCursor} />
      {children}
    </Panel>
  );
}
