/** Something a user typed, sent or saved cannot be used. Commands exit 2 on it and routes answer 400. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** @param message Names the cause and the place, and the fix where there is one. */
  constructor(
    message: string,
    readonly code: string = 'bad_input',
  ) {
    super(message);
  }
}

/** A user's value as it may stand in a message: short, and with control characters escaped. */
export function quote(value: unknown): string {
  if (value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** The text of anything thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
