import type { JSX } from 'preact';
import { useStore } from '../state/store.js';
import { chooseTheme, theme } from '../state/theme.js';

export function ThemeButton(): JSX.Element {
  const other = useStore(theme) === 'dark' ? 'light' : 'dark';
  const name = `Switch to the ${other} theme`;
  return (
    <button type="button" class="quiet" aria-label={name} title={name} onClick={() => chooseTheme(other)}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <circle cx="8" cy="8" r="6" />
        <path d="M8 2a6 6 0 0 1 0 12Z" fill="currentColor" />
      </svg>
    </button>
  );
}
