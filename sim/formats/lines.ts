import { InputError, type InputErrorCode } from '../base/input-error.js';

/** Calls `visit` with each line, trimmed, its number from 1 and its offset, without holding all the lines at once. */
export function forEachLine(text: string, visit: (content: string, line: number, offset: number) => void): void {
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    visit(text.slice(start, end).trim(), line, start);
    start = end + 1;
  }
}

/** A line of a file, for messages. */
export interface FileLine {
  readonly file: string;
  readonly line: number;
}

export function refuse({ file, line }: FileLine, message: string, code?: InputErrorCode): never {
  throw new InputError(`${file}:${line}: ${message}`, code);
}
