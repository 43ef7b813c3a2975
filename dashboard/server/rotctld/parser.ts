/** Hamlib's long names, with the short name and the number of arguments of each. */
const COMMANDS = {
  set_pos: ['P', 2],
  get_pos: ['p', 0],
  stop: ['S', 0],
  park: ['K', 0],
  reset: ['R', 1],
  move: ['M', 2],
  set_conf: ['C', 2],
  get_info: ['_', 0],
  dump_state: ['', 0],
  quit: ['qQ', 0],
} as const;

export type CommandName = keyof typeof COMMANDS;

export interface RotatorCommand {
  readonly name: CommandName;
  readonly args: readonly string[];
  /** What ends each line of an extended reply; undefined for the plain form. */
  readonly separator: string | undefined;
}

const NAMES = Object.keys(COMMANDS) as CommandName[];

function nameOf(word: string): CommandName | undefined {
  if (word.length === 1) return NAMES.find((name) => COMMANDS[name][0].includes(word));
  return NAMES.find((name) => word === `\\${name}`);
}

/** Reads words, as Hamlib's daemon does: commands may share a line, and arguments may follow on the next. */
export class CommandParser {
  #rest = '';
  #inComment = false;
  #open: (RotatorCommand & { args: string[] }) | undefined;

  /** The length of the word that has yet to end. */
  get unfinishedLength(): number {
    return this.#rest.length;
  }

  /** The commands that `text` completes. Unknown words are passed over. */
  feed(text: string): RotatorCommand[] {
    const pieces = (this.#rest + text).split(/(\s)/);
    this.#rest = pieces.pop() ?? '';
    // A one-letter command needs no line end.
    if (!this.#open && /^[+;|,]?[pSK_qQ]$/.test(this.#rest)) {
      pieces.push(this.#rest);
      this.#rest = '';
    }
    return pieces.flatMap((piece) => this.#take(piece) ?? []);
  }

  #take(piece: string): RotatorCommand | undefined {
    if (piece === '\n' || piece === '\r') this.#inComment = false;
    if (piece.startsWith('#') && !this.#open) this.#inComment = true;
    if (this.#inComment || piece.trim() === '') return undefined;
    if (this.#open) this.#open.args.push(piece);
    else {
      const prefix = /^[+;|,]/.exec(piece)?.[0];
      const name = nameOf(prefix ? piece.slice(1) : piece);
      if (!name) return undefined;
      this.#open = { name, args: [], separator: prefix === '+' ? '\n' : prefix };
    }
    const command = this.#open;
    if (command.args.length < COMMANDS[command.name][1]) return undefined;
    this.#open = undefined;
    return command;
  }
}
