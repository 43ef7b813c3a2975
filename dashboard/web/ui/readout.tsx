import type { JSX } from 'preact';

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
