import type { JSX } from 'preact';
import { attempt } from '../state/notice.js';

interface SaveButtonProps {
  /** The caption: a file type or a file's name. */
  readonly format: string;
  /** What is saved, for the button's full name. */
  readonly what: string;
  /** Absent while there is nothing to save. */
  readonly onSave?: () => unknown;
}

export function SaveButton({ format, what, onSave }: SaveButtonProps): JSX.Element {
  const name = `Save ${what} as ${format}`;
  return (
    <button
      type="button"
      class="quiet"
      aria-label={name}
      title={name}
      disabled={!onSave}
      onClick={() => onSave && attempt('Not saved', onSave)}
    >
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <path d="M8 2.5v8M4.5 7.5 8 11l3.5-3.5M3 13.5h10" />
      </svg>
      {format}
    </button>
  );
}
