import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

interface PanelProps {
  readonly title: string;
  /** What the content is and where it comes from. */
  readonly note?: string;
  readonly tools?: ComponentChildren;
  readonly class?: string;
  /** Dims the graphics: they show something that is not in force. */
  readonly stale?: boolean;
  readonly children: ComponentChildren;
}

export function Panel({ title, note, tools, stale, children, class: name = '' }: PanelProps): JSX.Element {
  const id = useId();
  return (
    <section class={`panel ${name}`} aria-labelledby={id} data-stale={stale || undefined}>
      <div class="panel-head">
        <h2 id={id}>{title}</h2>
        {note && <span class="note">{note}</span>}
        {tools && <div class="tools">{tools}</div>}
      </div>
      {children}
    </section>
  );
}

interface ReadoutProps {
  readonly label: string;
  readonly value: string;
  readonly unit?: string;
  readonly detail?: string;
  /** The value misses a limit; `detail` says so in words. */
  readonly missed?: boolean;
}

/** One figure in a `dl.readouts`. */
export function Readout({ label, value, unit, detail, missed }: ReadoutProps): JSX.Element {
  return (
    <div class="readout" data-missed={missed || undefined}>
      <dt>{label}</dt>
      <dd class="value">
        {value}
        {unit && <small> {unit}</small>}
      </dd>
      {detail && <dd class="detail">{detail}</dd>}
    </div>
  );
}
