import { createInterface, type Interface } from 'node:readline';
import type { Prompt } from '../../hal/beamformer.js';
import { InputError } from '../../sim/base/input-error.js';
import { printProgress } from './output.js';

/** At a terminal, an Enter that comes this soon was typed before the instruction could be read. */
const TYPED_AHEAD_MS = 150;

/** The one reader of standard input, so that each Enter answers one instruction. It reads only while one waits. */
class EnterKey {
  readonly #input: Interface = createInterface({ input: process.stdin, terminal: false });
  /** Lines of a pipe that no instruction has used yet. */
  #spare = 0;
  #ended = false;
  #waiting?: { readonly sinceMs: number; answer(pressed: boolean): void };

  constructor() {
    this.#input.on('line', () => {
      if (!process.stdin.isTTY && !this.#waiting) this.#spare++;
      else if (!process.stdin.isTTY || performance.now() - (this.#waiting?.sinceMs ?? 0) > TYPED_AHEAD_MS) {
        this.#waiting?.answer(true);
      }
    });
    this.#input.on('close', () => {
      this.#ended = true;
      this.#waiting?.answer(false);
    });
  }

  /** False if the input ends or `signal` aborts first. */
  async pressed(signal?: AbortSignal): Promise<boolean> {
    if (this.#spare > 0) {
      this.#spare--;
      return true;
    }
    if (this.#ended) return false;
    return new Promise((resolve) => {
      const answer = (pressed: boolean): void => {
        signal?.removeEventListener('abort', giveUp);
        this.#waiting = undefined;
        if (!this.#ended) this.#input.pause();
        // A paused pipe can still keep the process alive. A file has no `unref`.
        process.stdin.unref?.();
        resolve(pressed);
      };
      const giveUp = (): void => answer(false);
      signal?.addEventListener('abort', giveUp);
      this.#waiting = { sinceMs: performance.now(), answer };
      process.stdin.ref?.();
      this.#input.resume();
    });
  }
}

let enterKey: EnterKey | undefined;

/** Shows `instruction` and resolves at the next Enter on standard input, which may be a terminal or a script's pipe. */
export const promptAtTerminal: Prompt = async (instruction, signal) => {
  signal?.throwIfAborted();
  printProgress(`${instruction}, then press Enter.`);
  enterKey ??= new EnterKey();
  if (await enterKey.pressed(signal)) return;
  signal?.throwIfAborted();
  throw new InputError(`Standard input ended while waiting for Enter: ${instruction}.`);
};
