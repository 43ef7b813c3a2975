const TOKEN_KEY = 'tcda-token';
const NAME_KEY = 'tcda-client';

/** Names this tab in the run log and as the holder of control. It outlasts a reload. */
export function clientName(): string {
  const name = sessionStorage.getItem(NAME_KEY) ?? `console-${Math.random().toString(16).slice(2, 6)}`;
  sessionStorage.setItem(NAME_KEY, name);
  return name;
}

/** Kept for this tab only, so that closing it signs out. */
export function storedToken(): string | null {
  return sessionStorage.getItem(TOKEN_KEY);
}

export function storeToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem(TOKEN_KEY);
  else sessionStorage.setItem(TOKEN_KEY, token);
}
