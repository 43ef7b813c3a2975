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
