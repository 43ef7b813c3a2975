import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

interface ConfirmButtonProps {
  readonly label: string;
  /** Caption of the second step, naming the consequence. */
  readonly confirm: string;
  readonly disabled?: boolean;
  onConfirm(): void;
}

/** Asks twice, in place: a modal dialog would stand between the operator and the emergency stop. */
export function ConfirmButton({ label, confirm, disabled, onConfirm }: ConfirmButtonProps): JSX.Element {
  const [armed, setArmed] = useState(false);
  return (
    <button
      type="button"
      class={armed ? 'armed' : undefined}
      disabled={disabled}
      onBlur={() => setArmed(false)}
      onClick={({ detail: clicks }) => {
        if (armed && clicks === 2) return;
        if (armed) onConfirm();
        setArmed(!armed);
      }}
    >
      {armed ? confirm : label}
    </button>
  );
}
