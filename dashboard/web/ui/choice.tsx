import type { JSX } from 'preact';
import { useId } from 'preact/hooks';

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly value: Value;
  /** Each value with its caption. */
  readonly options: readonly (readonly [Value, string])[];
  onChange(value: NoInfer<Value>): void;
}

/** Radio buttons, drawn as one segmented switch. */
export function Choice<Value extends string>({ label, value, options, onChange }: ChoiceProps<Value>): JSX.Element {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {options.map(([option, caption]) => (
        <label key={option}>
          <input type="radio" name={name} checked={option === value} onChange={() => onChange(option)} />
          <span>{caption}</span>
        </label>
      ))}
    </div>
  );
}
