import type { JSX } from 'preact';

/** Why something was refused, next to where it was asked for. */
export function Problem({ text }: { readonly text: string | undefined }): JSX.Element | null {
  return text ? (
    <p class="problem" role="alert">
      {text}
    </p>
  ) : null;
}
