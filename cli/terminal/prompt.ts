import { createInterface } from 'node:readline';
import { InputError } from '../../sim/base/input-error.js';
import { printProgress } from './output.js';

/** Shows `instruction` and resolves at the next Enter. */
export type Prompt = (instruction: string, signal?: AbortSignal) => Promise<void>;

/** Runs `work` with a prompt on standard input, which may be a terminal or a script's pipe. */
export async function withPrompt<Result>(work: (prompt: Prompt) => Promise<Result>): Promise<Result> {
  const input = createInterface({ input: process.stdin, terminal: false });
  const lines = input[Symbol.asyncIterator]();
  const prompt: Prompt = (instruction, signal) =>
    new Promise((resolve, reject) => {
      printProgress(`${instruction}, then press Enter.`);
      signal?.addEventListener('abort', () => reject(signal.reason));
      const ended = new InputError(`Standard input ended while waiting for Enter: ${instruction}.`);
      lines.next().then(({ done }) => (done ? reject(ended) : resolve()), reject);
    });
  try {
    return await work(prompt);
  } finally {
    input.close();
  }
}
