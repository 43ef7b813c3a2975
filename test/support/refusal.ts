import fc from 'fast-check';
import { InputError } from '../../sim/base/input-error.js';

/** The message of the `InputError` that `action` throws. Any other outcome fails the test. */
export function refusalOf(action: () => unknown) {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
  throw new Error('The input was accepted.');
}

/** Splices random pieces into a good file: `read` must return, or refuse with a message that names `file`. */
export function fuzzReader(sample: string, pieces: string[], file: string, read: (text: string) => unknown) {
  const edit = fc.tuple(fc.nat(sample.length), fc.nat(6), fc.constantFrom('', '\n', ' ', ',', '-', '0', ...pieces));
  fc.assert(
    fc.property(fc.array(edit, { minLength: 1, maxLength: 4 }), (edits) => {
      try {
        read(edits.reduce((text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut), sample));
      } catch (error) {
        if (!(error instanceof InputError && error.message.startsWith(`${file}:`))) throw error;
      }
    }),
    { numRuns: 1000 },
  );
}
