import { z } from 'zod';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { parseQuantity, type Unit } from '../../../sim/base/units.js';
import { type Band, parseBand } from '../../../sim/scan/band.js';

/** What a schema takes as text, for the JSON Schemas that the build writes. */
export const TYPED_AS = new WeakMap<z.core.$ZodType, Unit | 'band'>();

function typedAs<Schema extends z.ZodType>(form: Unit | 'band', schema: Schema): Schema {
  TYPED_AS.set(schema, form);
  return schema;
}

/** A zod transform from a function that throws `InputError`. */
function reporting<Given, Value>(
  parse: (given: Given) => Value,
): (given: Given, context: z.core.$RefinementCtx) => Value {
  return (given, context) => {
    try {
      return parse(given);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      context.addIssue({ code: 'custom', message: error.message.trim() });
      return z.NEVER;
    }
  };
}

/**
 * A number, or text such as `2.4GHz` or `1,5 pF`, in the base unit.
 * @param range Limits on the result, such as `z.number().positive()`.
 */
export function quantity(unit: Unit, range: z.ZodNumber = z.number()): z.ZodType<number, number | string> {
  const parsed = z
    .union([z.number(), z.string()], {
      error: ({ input }) => `must be a number${unit && ` in ${unit}`}; got ${quote(input)}.`,
    })
    .transform(reporting((given) => parseQuantity(given, unit, '')));
  return typedAs(unit, parsed).pipe(range);
}

/** `2.4GHz:2.5GHz` or `{ lowHz, highHz }`. */
export const bandSchema: z.ZodType<Band, string | Record<keyof Band, number | string>> = z
  .union([typedAs('band', z.string()), z.strictObject({ lowHz: quantity('Hz'), highHz: quantity('Hz') })])
  .transform(reporting(parseBand));

/** The `formatVersion` key of a stored file. A document that fails it reports nothing else. */
export function formatVersion(newest = 1): z.ZodNumber {
  return z
    .number()
    .int()
    .min(1)
    .max(newest, {
      error: ({ input }) =>
        `is ${input}, which is newer than this tcda-controller reads (up to ${newest}). Update tcda-controller.`,
    });
}
