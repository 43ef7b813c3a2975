import { z } from 'zod';
import { formatQuantity, POWER_RANGE_DBM, type Unit } from '../../../sim/base/units.js';
import { quantity } from '../files/schemas.js';

type Quantity = ReturnType<typeof quantity>;

/** A quantity so far above any real one that its unit must have been left off is refused. */
function plausible(unit: Unit, range: z.ZodNumber, most: number, example: string): Quantity {
  const error = `must be at most ${formatQuantity(most, unit)}. A bare number is in ${unit}: write a unit, as in ${example}.`;
  return quantity(unit, range.max(most, { error }));
}

export const capacitance = plausible('F', z.number().positive(), 1e-6, '1.5pF');
export const strayCapacitance = plausible('F', z.number().min(0), 1e-6, '5fF');
export const inductance = plausible('H', z.number().min(0), 1e-4, '0.7nH');
export const length = plausible('m', z.number().positive(), 2, '23mm');
export const resistance = quantity('ohm', z.number().min(0).max(1e6));
export const impedance = quantity('ohm', z.number().positive().max(1e6));
export const electricalLength = quantity('deg', z.number().positive().max(3600));
export const voltage = quantity('V', z.number().min(0).max(1000));
/** Available at each element: dBm, or text such as `10dBm`, `100mW` or `1W`. */
export const power = quantity('dBm', z.number().min(POWER_RANGE_DBM[0]).max(POWER_RANGE_DBM[1]));

/** Safe as a key, a column heading and part of a C identifier. */
export const identifier = z
  .string()
  .regex(/^[A-Za-z][\w-]{0,31}$/, { error: 'must be a letter, then at most 31 letters, digits, "-" or "_".' });
