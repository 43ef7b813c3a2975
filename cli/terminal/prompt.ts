import { createInterface, type Interface } from 'node:readline';
import type { Prompt } from '../../hal/beamformer.js';
import { InputError } from '../../sim/base/input-error.js';
import { printProgress } from './output.js';

/** At a terminal, an Enter that comes this soon was typed before the instruction could be read. */
const TYPED_AHEAD_MS = 150;

/** The one reader of standard input, so that each Enter answers one instruction. It reads only while one waits. */
class TypedLines {
  readonly #input: Interface = createInterface({ input: process.stdin, terminal: false });
  /** Lines of a pipe that no instruction has used yet. */
  readonly #spare: string[] = [];
  #ended = false;
  #waiting?: { readonly sinceMs: number; answer(line?: string): void };

  constructor() {
    this.#input.on('line', (line) => {
      if (!process.stdin.isTTY && !this.#waiting) this.#spare.push(line);
      else if (!process.stdin.isTTY || performance.now() - (this.#waiting?.sinceMs ?? 0) > TYPED_AHEAD_MS) {
        this.#waiting?.answer(line);
      }
    });
    this.#input.on('close', () => {
      this.#ended = true;
      this.#waiting?.answer();
    });
  }

  /** Undefined if the input ends or `signal` aborts first. */
  async next(signal?: AbortSignal): Promise<string | undefined> {
    if (this.#spare.length > 0 || this.#ended) return this.#spare.shift();
    return new Promise((resolve) => {
      const answer = (line?: string): void => {
        signal?.removeEventListener('abort', giveUp);
        this.#waiting = undefined;
        if (!this.#ended) this.#input.pause();
        // A paused pipe can still keep the process alive. A file has no `unref`.
        process.stdin.unref?.();
        resolve(line);
      };
      const giveUp = (): void => answer();
      signal?.addEventListener('abort', giveUp);
      this.#waiting = { sinceMs: performance.now(), answer };
      process.stdin.ref?.();
      this.#input.resume();
    });
  }
}

let typedLines: TypedLines | undefined;

/** The next line of standard input, or undefined once that has ended. Rejects if `signal` aborts first. */
export async function readTypedLine(signal?: AbortSignal): Promise<string | undefined> {
  signal?.throwIfAborted();
  typedLines ??= new TypedLines();
  const line = await typedLines.next(signal);
  if (line === undefined) signal?.throwIfAborted();
  return line;
}

/** Shows `instruction` and resolves at the next Enter on standard input, which may be a terminal or a script's pipe. */
export const promptAtTerminal: Prompt = async (instruction, signal) => {
  signal?.throwIfAborted();
  printProgress(`${instruction}, then press Enter.`);
  if ((await readTypedLine(signal)) !== undefined) return;
  throw new InputError(`Standard input ended while waiting for Enter: ${instruction}.`);
};
