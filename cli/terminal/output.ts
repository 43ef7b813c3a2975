import { InputError, messageOf } from '../../sim/base/input-error.js';

/** Every command has `--json`. */
export interface OutputOptions {
  readonly json?: boolean;
}

/** Keeps text from files and devices from acting on the terminal. */
function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** Prints a result on standard output: as JSON under `--json`, else as `describe` words it. */
export function printResult<Result>(
  options: OutputOptions,
  result: Result,
  describe: (result: Result) => string,
): void {
  process.stdout.write(`${options.json ? JSON.stringify(result) : printable(describe(result))}\n`);
}

/** Progress and warnings go to standard error. */
export function printProgress(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** Rows as left-aligned columns. */
export function formatColumns(rows: readonly (readonly string[])[]): string {
  const widths: number[] = [];
  for (const row of rows) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, cell.length);
    });
  }
  return rows
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

/** Under `--json`, a failure is the result. */
export function printErrorJson(code: string, message: string): void {
  process.stdout.write(`${JSON.stringify({ error: { code, message } })}\n`);
}

/** Prints why a command failed and gives its exit code: 2 for bad input, else 1. */
export function reportFailure(error: unknown, json: boolean): number {
  const message = messageOf(error);
  const code = error instanceof Error && 'code' in error ? String(error.code) : 'failed';
  printProgress(process.env.TCDA_DEBUG && error instanceof Error ? String(error.stack) : message);
  if (json) printErrorJson(code, message);
  return error instanceof InputError ? 2 : 1;
}
