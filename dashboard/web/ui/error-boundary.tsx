import type { ComponentChildren } from 'preact';
import { useErrorBoundary } from 'preact/hooks';
import { messageOf } from '../../../sim/base/input-error.js';
import { Problem } from './problem.js';

/** A view that fails to draw must not take the others, or the emergency stop, with it. */
export function ErrorBoundary({ children }: { readonly children: ComponentChildren }): ComponentChildren {
  const [error] = useErrorBoundary((cause) => reportError(cause));
  return error ? <Problem text={`This view failed: ${messageOf(error)} Reload the page.`} /> : children;
}
