import type { ComponentChildren, JSX } from 'preact';
import { useId } from 'preact/hooks';

interface FormProps {
  readonly class: string;
  readonly children: ComponentChildren;
  onSubmit(): void;
}

/** A form that Enter submits without leaving the page. */
export function Form({ onSubmit, ...rest }: FormProps): JSX.Element {
  return (
    <form
      {...rest}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    />
  );
}

interface FieldProps {
  readonly label: string;
  readonly value: string;
  readonly placeholder?: string;
  readonly disabled?: boolean;
  onInput(value: string): void;
}

/** A text field, since a number field would drop or round what it cannot take without a word. */
export function Field({ label, onInput, ...input }: FieldProps): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        type="text"
        autocomplete="off"
        spellcheck={false}
        {...input}
        onInput={(event) => onInput(event.currentTarget.value)}
      />
    </label>
  );
}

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
