import type { z } from 'zod';
import { listProblems } from '../../controller/files/document.js';
import { aboutKey, flattenIssue, plainWords } from '../../controller/files/issue-words.js';
import { InputError, messageOf, quote } from '../../sim/input-error.js';

/** A string, or a value that is not finite as Python's `json` writes it. */
const STRING_OR_NON_FINITE = /"(?:[^"\\]|\\.)*"?|(-?Infinity|NaN)/g;

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // As text, such a value is refused by the check of its own key, which can name the allowed range.
    const quoted =
      text.length < 1000 ? text.replace(STRING_OR_NON_FINITE, (all, word) => (word ? `"${word}"` : all)) : text;
    if (quoted !== text) return parseJson(quoted);
    throw new InputError(`That is not JSON: ${messageOf(error)}.`, 'bad_json');
  }
}

/** A request's body or a stream message. An empty one is `{}`. */
export function parseJsonObject(text: string): Record<string, unknown> {
  const value = parseJson(text.trim() || '{}');
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError(`Expected a JSON object; got ${quote(value)}.`, 'bad_json');
}

/** Refuses a value that does not fit, naming each key that is wrong. */
export function checkShape<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value, { error: plainWords });
  if (result.success) return result.data;
  throw listProblems(result.error.issues.flatMap(flattenIssue).map(({ path, message }) => aboutKey(path, message)));
}
