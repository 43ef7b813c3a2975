import { createStore } from './store.js';

export type Theme = 'light' | 'dark';

const KEY = 'tcda-theme';
const systemDark = matchMedia('(prefers-color-scheme: dark)');

/** The operator's choice or, until one is made, the system's. */
function preferredTheme(): Theme {
  const chosen = localStorage.getItem(KEY);
  if (chosen === 'light' || chosen === 'dark') return chosen;
  return systemDark.matches ? 'dark' : 'light';
}

export const theme = createStore(preferredTheme());

function applyTheme(): void {
  document.documentElement.dataset.theme = preferredTheme();
  theme.set(preferredTheme());
}

export function followTheme(): void {
  systemDark.addEventListener('change', applyTheme);
  applyTheme();
}

export function chooseTheme(chosen: Theme): void {
  localStorage.setItem(KEY, chosen);
  applyTheme();
}

/** A custom property of the style sheet, for drawing on a canvas. */
export function themeValue(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
