import { parseDecimal } from '../link/text.js';

const MAX_QUEUED_ERRORS = 16;
const NO_ERROR = '0, "No error"';

/** Thrown by a command: it goes to the error queue. */
export class ScpiError extends Error {
  constructor(code: number, text: string) {
    super(`${code}, "${text}"`);
  }
}

/**
 * @param argument Everything after the header.
 * @param suffix The number in place of the header's `#`, if one was given.
 * @returns A query's reply. What any other command returns is ignored.
 */
export type ScpiCommand = (argument: string, suffix?: number) => unknown;

/** By header. */
export type ScpiCommands = Readonly<Record<string, ScpiCommand>>;

/** `SOURce#:VOLTage[:LEVel]?` takes the short or the long form of each keyword, and may leave out what is in brackets. */
function headerPattern(header: string): RegExp {
  const source = header
    .replace(/[*?]/g, '\\$&')
    .replace(/\[(.*?)]/g, '(?:$1)?')
    .replace(/[a-z]+/g, '(?:$&)?')
    .replace('#', '(\\d+)?');
  return new RegExp(`^${source}$`, 'i');
}

export function numberArgument(text: string, min: number, max: number): number {
  const value = parseDecimal(text);
  if (value === undefined) throw new ScpiError(-104, 'Data type error');
  if (value < min || value > max) throw new ScpiError(-222, 'Data out of range');
  return value;
}

/** The one of `choices`, in upper case, that `text` begins with. */
export function choiceArgument(text: string, choices: readonly string[]): string {
  const choice = choices.find((name) => text.toUpperCase().startsWith(name));
  if (choice === undefined) throw new ScpiError(-224, 'Illegal parameter value');
  return choice;
}

export function switchArgument(text: string): boolean {
  return ['1', 'ON'].includes(choiceArgument(text, ['0', '1', 'OFF', 'ON']));
}

/** Runs SCPI lines against a table of commands, and keeps the error queue and the commands that go with it. */
export class ScpiParser {
  readonly #commands: readonly (readonly [RegExp, ScpiCommand])[];
  readonly #errors: string[] = [];

  constructor(commands: ScpiCommands) {
    const standard: ScpiCommands = {
      '*CLS': () => this.clearErrors(),
      '*OPC?': () => 1,
      '*STB?': () => (this.#errors.length > 0 ? 4 : 0),
      'SYSTem:ERRor[:NEXT]?': () => this.takeError(),
      'SYSTem:ERRor:ALL?': () => this.#errors.splice(0).join(', ') || NO_ERROR,
      'SYSTem:ERRor:COUNt?': () => this.#errors.length,
    };
    const all = [...Object.entries(commands), ...Object.entries(standard)];
    this.#commands = all.map(([header, run]) => [headerPattern(header), run]);
  }

  /** Takes the oldest error from the queue. */
  takeError(): string {
    return this.#errors.shift() ?? NO_ERROR;
  }

  clearErrors(): void {
    this.#errors.length = 0;
  }

  /** Queues an error. The command that failed gets no reply. */
  fail(error = new ScpiError(-240, 'Hardware error')): undefined {
    if (this.#errors.length < MAX_QUEUED_ERRORS) this.#errors.push(error.message);
  }

  /** After a `;`, a header continues from the last one's path unless it starts with `:` or `*`. */
  run(line: string): string | undefined {
    const replies: unknown[] = [];
    let path = '';
    for (const command of line.split(';')) {
      const [given, ...words] = command.trim().split(/\s+/);
      if (given === '') continue;
      const header = /^[:*]/.test(given) ? given.replace(/^:/, '') : path + given;
      if (!header.startsWith('*')) path = header.slice(0, header.lastIndexOf(':') + 1);
      try {
        const reply = this.#dispatch(header, words.join(' '));
        if (header.endsWith('?')) replies.push(reply);
      } catch (error) {
        if (!(error instanceof ScpiError)) throw error;
        this.fail(error);
      }
    }
    return replies.length > 0 ? replies.join(';') : undefined;
  }

  #dispatch(header: string, argument: string): unknown {
    for (const [pattern, run] of this.#commands) {
      const match = pattern.exec(header);
      if (match) return run(argument, match[1] === undefined ? undefined : Number(match[1]));
    }
    throw new ScpiError(-113, 'Undefined header');
  }
}
