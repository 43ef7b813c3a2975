import type { ComponentChildren, JSX } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../../../sim/base/input-error.js';

/** Why something was refused, next to where it was asked for. */
export function Problem({ text }: { readonly text: string | undefined }): JSX.Element | null {
  return text ? (
    <p class="problem" role="alert">
      {text}
    </p>
  ) : null;
}

/** A view that fails to draw must not take the others, or the emergency stop, with it. */
export function ErrorBoundary({ children }: { readonly children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary((cause) => reportError(cause));
  return error ? <Problem text={`This view failed: ${messageOf(error)} Reload the page.`} /> : children;
}
