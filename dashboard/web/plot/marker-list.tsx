import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { useAction } from '../link/use-action.js';
import { Form } from '../ui/form.js';
import { Problem } from '../ui/problem.js';
import { type Axis, type Trace, valueAt } from './chart.js';
import { isWithin, type PlotCommands, type PlotMarker, type ShownChart } from './plot-view.js';

export function traceName({ colour, label }: Trace): string {
  return colour === 'stored' ? `${label} (stored)` : label;
}

/** Each trace that has a value at `x`, with that value in words. */
export function readingsAt({ traces, y }: ShownChart, x: number): { trace: Trace; text: string }[] {
  return traces.flatMap((trace) => {
    const value = valueAt(trace, x);
    return value === null ? [] : [{ trace, text: y.reading(value) }];
  });
}

function differenceOn(axis: Axis, by: number): string {
  return `${by < 0 ? '−' : '+'}${(axis.difference ?? axis.reading)(Math.abs(by))}`;
}

/** How far a marker is from the first, along x and on the first trace. */
export function deltaText({ markers: [first], traces: [trace], x, y }: ShownChart, marker: PlotMarker): string {
  if (marker === first) return '';
  const [from, to] = [valueAt(trace, first.x), valueAt(trace, marker.x)];
  const rise = from === null || to === null ? '' : `, ${differenceOn(y, to - from)}`;
  return `from M${first.number}: ${differenceOn(x, marker.x - first.x)}${rise}`;
}

interface MarkerRowProps {
  readonly commands: PlotCommands;
  readonly marker: PlotMarker;
}

function MarkerRow({ commands, marker }: MarkerRowProps): JSX.Element {
  const { chart } = commands;
  const { number, x } = marker;
  const { entry } = chart.x;
  // What was typed lapses when the marker is moved in another way.
  const [draft, setDraft] = useState<{ readonly text: string; readonly marker: PlotMarker }>();
  const typed = draft?.marker === marker ? draft.text : undefined;
  const { problem, run } = useAction();

  function moveToTyped(): void {
    if (!entry || typed === undefined) return;
    const wanted = entry.parse(typed);
    if (!isWithin(chart.whole, wanted)) {
      throw new InputError(`A marker must lie from ${chart.whole.map(entry.text).join(' to ')}; got ${quote(typed)}.`);
    }
    commands.placeMarker(wanted, number);
  }
  const tool = (caption: string, name: string, onClick: () => void): JSX.Element => (
    <button type="button" class="quiet" aria-label={name} title={name} onClick={onClick}>
      {caption}
    </button>
  );

  return (
    <Form class="marker-row legend" onSubmit={() => run(moveToTyped)}>
      <button
        type="button"
        class="quiet"
        aria-pressed={number === chart.active}
        onClick={() => commands.change({ active: number })}
      >
        M{number}
      </button>
      {entry ? (
        <input
          type="text"
          aria-label={`Position of marker ${number}`}
          value={typed ?? entry.text(x)}
          onInput={(event) => setDraft({ text: event.currentTarget.value, marker })}
        />
      ) : (
        <b>{chart.x.reading(x)}</b>
      )}
      <output aria-live={number === chart.active ? 'polite' : 'off'}>
        {readingsAt(chart, x).map(({ trace, text }) => (
          <span key={trace.column} title={traceName(trace)}>
            <i class={`${trace.colour} ${trace.look ?? ''}`} role="img" aria-label={traceName(trace)} />
            <b>{text}</b>
          </span>
        ))}
        {deltaText(chart, marker)}
      </output>
      <div class="tools">
        {tool('Max', `Max: marker ${number} to the highest point`, () => commands.search(1, number))}
        {tool('Min', `Min: marker ${number} to the lowest point`, () => commands.search(-1, number))}
        {tool('✕', `Remove marker ${number}`, () => commands.removeMarker(number))}
      </div>
      {typed !== undefined && <Problem text={problem} />}
    </Form>
  );
}

/** A row for each marker: where it is, and what each trace reads there. */
export function MarkerList({ commands }: { readonly commands: PlotCommands }): JSX.Element | null {
  const { markers } = commands.chart;
  if (markers.length === 0) return null;
  return (
    <div class="marker-list">
      {markers.map((marker) => (
        <MarkerRow key={marker.number} commands={commands} marker={marker} />
      ))}
    </div>
  );
}
