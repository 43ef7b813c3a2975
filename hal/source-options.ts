import { z } from 'zod';
import { messageOf } from '../sim/base/input-error.js';
import { parseQuantity } from '../sim/base/units.js';

/** A level as people type it: `32`, `32 V`, `5mV`. */
export const volts = z.union([z.number(), z.string()]).transform((given, context) => {
  try {
    return parseQuantity(given, 'V', '');
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error).trim() });
    return z.NEVER;
  }
});

export const positiveVolts = volts.pipe(z.number().positive());

/** Keys that every serial driver takes. */
export const sharedOptions = {
  /** Text that the device's identity must contain. A serial number tells two boxes of one model apart. */
  identity: z.string().min(1).max(80).optional(),
  /** How far a healthy read-back may lie from the level written. */
  toleranceV: positiveVolts.optional(),
};
