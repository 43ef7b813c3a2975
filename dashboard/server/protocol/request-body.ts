import type { z } from 'zod';
import { listProblems } from '../../../controller/config/files/document.js';
import { aboutKey, flattenIssue, PLAIN_ISSUES } from '../../../controller/config/files/issue-words.js';
import { InputError, messageOf, quote } from '../../../sim/base/input-error.js';
import { nearestName } from '../../../sim/base/spelling.js';
import { ANGLE_FORMS } from '../../../sim/scan/coordinates.js';

/** A string, or a value that is not finite as Python's `json` writes it. */
const STRING_OR_NON_FINITE = /"(?:[^"\\]|\\.)*"?|(-?Infinity|NaN)/g;

/** Far more than any request needs. */
const MAX_DEPTH = 64;
const MAX_PARTS = 100_000;

/** Parsing such JSON would take seconds, and a hundred times its size in memory. */
function refuseIntricate(text: string): void {
  let [depth, parts, inString] = [0, 0, false];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '"') inString = !inString;
    else if (inString) at += character === '\\' ? 1 : 0;
    else if (character === ']' || character === '}') depth--;
    else if (character === '[' || character === '{' || character === ':') {
      if (character !== ':' && ++depth > MAX_DEPTH) {
        throw new InputError(`The JSON is nested over ${MAX_DEPTH} deep.`, 'bad_json');
      }
      if (++parts > MAX_PARTS)
        throw new InputError(`The JSON has over ${MAX_PARTS} keys, lists and objects.`, 'bad_json');
    }
  }
}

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
  refuseIntricate(text);
  const value = parseJson(text.trim() || '{}');
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError(`Expected a JSON object; got ${quote(value)}.`, 'bad_json');
}

/** Refuses a value that does not fit, naming each key that is wrong. */
export function checkShape<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value, PLAIN_ISSUES);
  if (result.success) return result.data;
  throw listProblems(result.error.issues.flatMap(flattenIssue).map(({ path, message }) => aboutKey(path, message)));
}

export function readBody<Value>(schema: z.ZodType<Value>, bytes: Uint8Array): Value {
  return checkShape(schema, parseJsonObject(new TextDecoder().decode(bytes)));
}

const USUAL_SCAN_KEYS = new Set(['type', 'id', 'band', ...ANGLE_FORMS.flat()]);
const MAX_SCAN_KEYS = 32;

/** A scan may carry other keys, as a plan does; but one meant for the band must not silently give the whole band. */
export function refuseMisspeltBand(body: object): void {
  const keys = Object.keys(body);
  if (keys.length > MAX_SCAN_KEYS) throw new InputError(`A scan takes at most ${MAX_SCAN_KEYS} keys.`);
  const slip = keys.find((key) => !USUAL_SCAN_KEYS.has(key) && nearestName(key, ['band', 'lowHz', 'highHz']));
  if (slip) throw new InputError(`A scan has no key ${quote(slip)}. Give a band as "band": "2.4GHz:2.5GHz".`);
}
