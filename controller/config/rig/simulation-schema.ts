import { z } from 'zod';
import {
  ARRAY_FAULTS,
  DEFAULT_SIMULATION,
  type HiddenErrors,
  NO_ERRORS,
  type SimulationSettings,
  TYPICAL_ERRORS,
} from '../../../hal/simulated/settings.js';
import { quantity } from '../files/schemas.js';

const fraction = z.number().min(0).max(0.9, { error: 'is a fraction, at most 0.9: write 0.15 for 15%.' });
const levelDb = z.number().max(-6).nullable();

const sizes = z
  .strictObject({
    capacitance: fraction,
    parasiticF: quantity('F', z.number().min(0).max(1e-11)),
    resistance: fraction,
    curveShape: fraction,
    rowSpread: fraction,
    gain: fraction,
    offsetV: quantity('V', z.number().min(0)),
    fixtureLossDb: z.number().min(0).max(100),
    fixtureDelayS: quantity('s', z.number().min(0).max(1e-6)),
    mismatchDb: levelDb,
    noiseDb: levelDb,
  })
  .partial();

/** `true` gives every error its typical size; a mapping does too, but for the sizes that it names. */
const hiddenErrors = z.union([z.boolean(), sizes]).transform((given): HiddenErrors => {
  if (typeof given === 'boolean') return given ? TYPICAL_ERRORS : NO_ERRORS;
  return { ...TYPICAL_ERRORS, ...given };
});

/** A rig's `simulation` section. */
export const simulationSchema: z.ZodType<SimulationSettings> = z.strictObject({
  seed: z.number().int().default(DEFAULT_SIMULATION.seed),
  settleMs: z.number().min(0).max(60_000).default(DEFAULT_SIMULATION.settleMs),
  hiddenErrors: hiddenErrors.default(NO_ERRORS),
  faults: z.array(z.strictObject({ channel: z.string(), fault: z.enum(ARRAY_FAULTS) })).default([]),
});
