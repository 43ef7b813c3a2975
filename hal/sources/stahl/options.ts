import { z } from 'zod';
import { sharedOptions, volts } from '../../source-options.js';

export const stahlOptions = z.strictObject({
  ...sharedOptions,
  /** These three come from the device. Given here too, they are checked at load and against the device. */
  fullScaleV: volts.pipe(z.int().min(1).max(9999)).optional(),
  polarity: z.enum(['bipolar', 'unipolar']).optional(),
  outputs: z.int().min(1).max(99).optional(),
  /** The number of the first output on the wire. Public drivers disagree. */
  firstOutput: z.literal([0, 1]).default(1),
  /** Of the set value. Public drivers disagree. */
  decimals: z.int().min(5).max(7).default(6),
  /** How a set command is acknowledged. Without it, either form is accepted. */
  acknowledge: z.enum(['ack', 'echo']).optional(),
  /** `Q` is known on HV and BS units, `U` on BS units only. */
  readCommand: z.enum(['Q', 'U']).default('Q'),
  /** Whether to ask for the overload flags. */
  overloadCheck: z.boolean().default(true),
  /** Where the first output's overload flag is. Public drivers disagree; without it, a fault names both readings. */
  flagOrder: z.enum(['msb-first', 'lsb-first']).optional(),
});

export type StahlOptions = z.output<typeof stahlOptions>;
