import { z } from 'zod';
import { sharedOptions } from '../../source-options.js';

export const qdac2Options = z.strictObject({
  ...sharedOptions,
  /** ±10 V or ±2 V. The driver checks each output's range and never changes it, since that may glitch. */
  range: z.enum(['high', 'low']).default('high'),
  /** What `volt?` gives during a slew is not known; `last` asks `volt:last?` instead. */
  readQuery: z.enum(['volt', 'last']).default('volt'),
  /** The device's own slew limit, set before an output's first write. Without it, the setting is left alone. */
  deviceSlewVPerS: z.number().min(0.01).max(2e7).optional(),
  /** The device has no overload flag. With this, each check measures the currents and fails above it. */
  maxCurrentA: z.number().positive().optional(),
});

export type Qdac2Options = z.output<typeof qdac2Options>;
