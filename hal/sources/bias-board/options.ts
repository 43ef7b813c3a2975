import { z } from 'zod';
import { sharedOptions } from '../../source-options.js';

/** In the order of their numbers on the wire, from 1. */
export const DAC_MODELS = ['ad5370', 'ad5372', 'ltc2688'] as const;
export type DacModel = (typeof DAC_MODELS)[number];

export const biasBoardOptions = z.strictObject({
  identity: sharedOptions.identity,
  /** The board says which DAC it has. Given here too, it is checked. */
  dac: z.enum(DAC_MODELS).optional(),
  /** How long the board bears silence before it drops the permit and ramps to the safe levels. */
  watchdogMs: z.int().min(250).max(60_000).default(400),
  /** How long to keep asking a board that restarts when its port opens. */
  bootMs: z.number().min(0).max(30_000).default(3000),
});

export type BiasBoardOptions = z.output<typeof biasBoardOptions>;
