import type { ComponentChildren, JSX } from 'preact';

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
