import { z } from 'zod';
import { sharedOptions } from '../../source-options.js';
import { MODEL_NAMES } from './models.js';

export const opendacsOptions = z.strictObject({
  ...sharedOptions,
  /** Comes from the device. Given here too, it is checked at load and against the device. */
  model: z.enum(MODEL_NAMES).optional(),
  /** `adc` measures each output on the ADC input of the same number, which must be wired to it. */
  readBack: z.enum(['dac', 'adc']).default('dac'),
  /** Whether to send `INITIALIZE` when no output holds a level. Default: where the model needs it. */
  initialize: z.boolean().optional(),
  /** How long to keep asking a board that reboots when its port opens. */
  bootMs: z.number().min(0).max(30_000).default(3000),
});

export type OpendacsOptions = z.output<typeof opendacsOptions>;
