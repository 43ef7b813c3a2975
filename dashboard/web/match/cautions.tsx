import type { JSX } from 'preact';

/** Why the design's predictions may flatter it. The first reason is always in view, and the rest fold away. */
export function Cautions({ cautions }: { readonly cautions: readonly string[] }): JSX.Element | null {
  const [first, ...others] = cautions;
  if (first === undefined) return null;
  if (others.length === 0) return <p class="caveat">{first}</p>;
  return (
    <details class="caveat">
      <summary>
        {first} ({others.length} more)
      </summary>
      {others.map((caution) => (
        <p key={caution}>{caution}</p>
      ))}
    </details>
  );
}
