// From a zod schema to a JSON Schema of what people type, which is more than zod's own input: `2.4GHz`, `1,5`, `yes`.
import { z } from 'zod';
import { TYPED_AS } from '../../controller/config/files/schemas.js';
import { volts } from '../../hal/source-options.js';
import { suffixesOf, type Unit } from '../../sim/base/units.js';

/** As much of draft 7 as is worked on here. */
export interface JsonSchema {
  type?: string | string[];
  properties?: Record<string, JsonSchema>;
  required?: string[];
  anyOf?: JsonSchema[];
  allOf?: JsonSchema[];
  enum?: unknown[];
  description?: string;
  [keyword: string]: unknown;
}

const NUMBER = '[-+−]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][-+−]?\\d{1,3})?';
const NO_CONTROL = '[^\\x00-\\x1f\\x7f-\\x9f]';
const LIMITS = ['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum'];

/** A JSON Schema's pattern takes no flags. */
export function inAnyCase(words: readonly string[]): string {
  const either = (letter: string): string =>
    letter.toLowerCase() === letter.toUpperCase() ? letter : `[${letter.toLowerCase()}${letter.toUpperCase()}]`;
  return `(${words.map((word) => Array.from(word, either).join('')).join('|')})`;
}

function quantityPattern(unit: Unit): string {
  // The micro sign and the ohm sign each have a Greek letter that looks the same.
  const suffixes = inAnyCase(suffixesOf(unit)).replaceAll('[µ', '[\u03bcµ').replaceAll('[ω', '[\u2126ω');
  return `\\s*${NUMBER}\\s*${unit && `${suffixes}?\\s*`}`;
}

function replace(schema: JsonSchema, next: JsonSchema): void {
  for (const key of Object.keys(schema)) if (key !== 'description') delete schema[key];
  Object.assign(schema, next);
}

function withUnits(source: z.core.$ZodTypes, schema: JsonSchema): void {
  const typedAs = source === (volts as unknown) ? 'V' : TYPED_AS.get(source);
  const { def } = source._zod;
  if (typedAs === 'band') {
    const patternErrorMessage = 'Write a band such as 2.4GHz:2.5GHz.';
    Object.assign(schema, { pattern: `^${quantityPattern('Hz')}:${quantityPattern('Hz')}$`, patternErrorMessage });
  } else if (typedAs !== undefined) {
    const patternErrorMessage = `Write a number${typedAs && `, alone or with one of ${suffixesOf(typedAs).join(', ')}`}.`;
    replace(schema, { type: ['number', 'string'], pattern: `^${quantityPattern(typedAs)}$`, patternErrorMessage });
  } else if (def.type === 'pipe' && def.out._zod.def.type === 'number') {
    const range: Record<string, unknown> = z.toJSONSchema(def.out);
    for (const key of LIMITS) if (key in range) schema[key] = range[key];
  }
}

/** Each schema directly inside this one, with the key that it is for. */
export function* partsOf(schema: JsonSchema): Generator<[part: JsonSchema, key?: string]> {
  for (const [key, part] of Object.entries(schema.properties ?? {})) yield [part, key];
  for (const keyword of ['anyOf', 'oneOf', 'allOf', 'items', 'additionalProperties', 'then']) {
    for (const part of [schema[keyword]].flat()) if (typeof part === 'object') yield [part as JsonSchema];
  }
}

/** Allows the spellings that reading a file puts right. */
function loosen(schema: JsonSchema): void {
  for (const [part] of [...partsOf(schema)]) loosen(part);
  for (const key of LIMITS) if (Math.abs(Number(schema[key])) === Number.MAX_SAFE_INTEGER) delete schema[key];
  // Only JavaScript's patterns know Unicode's categories.
  if (typeof schema.pattern === 'string') schema.pattern = schema.pattern.replaceAll('\\P{Cc}', NO_CONTROL);
  const { type, enum: words } = schema;
  if (type === 'string' && words) {
    const anyOf = [{ enum: words }, { type, pattern: `^${inAnyCase(words as string[])}$` }];
    Object.assign(schema, { anyOf, enum: undefined });
  } else if (type === 'string' && !('const' in schema) && new RegExp(String(schema.pattern ?? '')).test('1')) {
    // YAML takes `identity: 123` for a number.
    schema.type = [type, 'number'];
  } else if ((type === 'number' || type === 'integer') && !words) {
    Object.assign(schema, { type: [type, 'string'], pattern: `^${quantityPattern('')}$` });
    schema.patternErrorMessage = 'Write a number, with no unit.';
  } else if (type === 'boolean' && !('const' in schema)) {
    const pattern = `^${inAnyCase(['true', 'false', 'yes', 'no', 'on', 'off'])}$`;
    Object.assign(schema, { type: [type, 'string'], pattern, patternErrorMessage: 'Write true or false.' });
  } else if (type === 'object' && !schema.required) schema.type = [type, 'null'];
  // With the spellings above, two choices may both fit.
  if (schema.oneOf) Object.assign(schema, { anyOf: schema.oneOf, oneOf: undefined });
}

export function asTyped(source: z.ZodType): JsonSchema {
  const { $schema: _, ...schema } = z.toJSONSchema(source, {
    target: 'draft-7',
    io: 'input',
    override: ({ zodSchema, jsonSchema }) => withUnits(zodSchema, jsonSchema as JsonSchema),
  });
  // A copy, in which no two keys share a part.
  const copy: JsonSchema = JSON.parse(JSON.stringify(schema));
  loosen(copy);
  return copy;
}
