import { InputError, messageOf, quote } from '../../sim/input-error.js';

/** A request's body or a stream message. An empty one is `{}`. */
export function parseJsonObject(text: string): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text.trim() || '{}');
  } catch (error) {
    const hint = /NaN|Infinity/.test(text) ? ' Numbers must be finite.' : '';
    throw new InputError(`That is not JSON: ${messageOf(error)}.${hint}`, 'bad_json');
  }
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as Record<string, unknown>;
  throw new InputError(`Expected a JSON object; got ${quote(value)}.`, 'bad_json');
}
