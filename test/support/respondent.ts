import { expect } from 'vitest';
import type { Respondent } from '../../controller/procedures/init/questions.js';

/**
 * Answers `tcda init` from a list of `[part of the question, answer]`, each used once, and takes the default for the rest.
 * An answer that is refused goes to `refusals`, and the question is asked again.
 */
export function scripted(script: [string, string][]): Respondent & { left: unknown[]; refusals: string[] } {
  const [left, refusals] = [[...script], []];
  const take = (question) => {
    const at = left.findIndex(([part]) => question.includes(part));
    return at < 0 ? undefined : left.splice(at, 1)[0][1];
  };
  return {
    left,
    refusals,
    async choose(question, items) {
      const value = take(question) ?? items[0].value;
      expect(items.map((item) => item.value)).toContain(value);
      return value;
    },
    async enter(question, usual, read) {
      for (let typed = take(question); typed !== undefined; typed = take(question)) {
        try {
          return read(typed);
        } catch (error) {
          refusals.push(error.message);
        }
      }
      return read(usual);
    },
  };
}
