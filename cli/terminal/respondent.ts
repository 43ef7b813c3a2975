import { isCancel, select, text, updateSettings } from '@clack/prompts';
import type { Respondent } from '../../controller/procedures/init/questions.js';
import { InputError } from '../../sim/base/input-error.js';

// A serial console gives its size as 0, and no menu would fit in that.
process.stderr.columns ||= 80;
process.stderr.rows ||= 24;
// Ctrl+D closes the input, and the question would never end.
updateSettings({ aliases: { '\x04': 'cancel' } });

function answered<Value>(answer: Value | symbol): Value {
  if (isCancel(answer)) throw new Error('Cancelled. Nothing was written.');
  return answer as Value;
}

/** The person at the terminal. Questions go to standard error, which leaves standard output to the result. */
export const atTerminal: Respondent = {
  async choose(message, items) {
    const options = items.map(({ label, hint }, value) => ({ value, label, hint }));
    return items[answered<number>(await select({ message, options, output: process.stderr }))].value;
  },
  async enter(message, usual, read) {
    const validate = (typed = ''): string | undefined => {
      try {
        read(typed.trim() || usual);
        return undefined;
      } catch (error) {
        if (error instanceof InputError) return error.message;
        throw error;
      }
    };
    const typed = await text({ message, placeholder: usual, defaultValue: usual, validate, output: process.stderr });
    return read(answered<string>(typed).trim() || usual);
  },
};
