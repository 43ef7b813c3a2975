/** Empty in the published package. This repository's own build fills it in, and so is held to the listed codes. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be augmented
export interface CodeChecking {}

/** One of the `Known` codes, or any other text: a program may have codes of its own, and a later release may add some. */
export type OpenCode<Known extends string> = CodeChecking extends { closed: true } ? Known : Known | (string & {});

/** What is wrong with an input. */
export type InputErrorCode =
  | 'bad_angle'
  | 'bad_band'
  | 'bad_calibration'
  | 'bad_input'
  | 'bad_json'
  | 'bad_message'
  | 'bad_path'
  | 'bad_request'
  | 'bad_table'
  | 'cannot_listen'
  | 'damaged_log'
  | 'exists'
  | 'format_version'
  | 'hole'
  | 'newer_format'
  | 'no_analyser'
  | 'no_beamformer'
  | 'no_reference'
  | 'no_room'
  | 'no_standards'
  | 'not_found'
  | 'not_passive'
  | 'not_text'
  | 'out_of_range'
  | 'stale_table'
  | 'too_large';

/** Something a user typed, sent or saved cannot be used. Commands exit 2 on it and routes answer 400. */
export class InputError extends Error {
  override readonly name = 'InputError';

  /** @param message Names the cause and the place, and the fix where there is one. */
  constructor(
    message: string,
    readonly code: OpenCode<InputErrorCode> = 'bad_input',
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
