import type { JSX } from 'preact';

/** Why the design's predictions may flatter it. They never change, so they fold away and leave amber to what does. */
export function Cautions({ cautions }: { readonly cautions: readonly string[] }): JSX.Element | null {
  if (cautions.length === 0) return null;
  return (
    <details class="cautions">
      <summary>{cautions.length === 1 ? '1 caution' : `${cautions.length} cautions`}</summary>
      <p class="caveat">{cautions.join('\n\n')}</p>
    </details>
  );
}
