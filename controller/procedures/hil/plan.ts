import { z } from 'zod';
import { ARRAY_FAULTS } from '../../../hal/simulated/settings.js';
import { parseDocument } from '../../config/files/document.js';
import { readText } from '../../config/files/read-text.js';
import { bandSchema, formatVersion, quantity } from '../../config/files/schemas.js';
import { packagePath } from '../../config/host/package-path.js';
import { anglesSchema } from '../programs/schema.js';

export const MAX_CASES = 1000;

/** What an emulated source can be made to do. */
const SOURCE_FAULTS = ['unplug', 'silence', 'garbage', 'late', 'split', 'overload', 'reset', 'drift'] as const;

const label = z.string().min(1).max(200);

const limits = z
  .strictObject({
    maxVswr: z.number().min(1),
    maxPredictionError: z.number().positive(),
    maxSettleMs: z.number().positive(),
    maxDetectMs: z.number().positive().max(600_000),
    minResponse: z.number().positive().max(1),
  })
  .partial();

const injection = z.strictObject({
  source: label.optional(),
  channel: label.optional(),
  fault: z.enum([...SOURCE_FAULTS, ...ARRAY_FAULTS]),
  output: z.number().int().min(0).optional(),
  volts: quantity('V').optional(),
  delayMs: z.number().positive().max(600_000).optional(),
});

const step = z.strictObject({
  name: label,
  check: z.enum(['match', 'settling', 'channels', 'fault']).default('match'),
  angles: z
    .array(anglesSchema)
    .min(1)
    .max(MAX_CASES)
    .default([{ thetaDeg: 0, phiDeg: 0 }]),
  bands: z.array(bandSchema).min(1).max(MAX_CASES).optional(),
  limits: limits.default({}),
  inject: injection.optional(),
});

const planSchema = z.strictObject({
  formatVersion: formatVersion(),
  name: label.optional(),
  rig: z.string().min(1).optional(),
  limits: limits.default({}),
  steps: z.array(step).min(1).max(MAX_CASES),
});

export type Limits = z.output<typeof limits>;
export type Injection = z.output<typeof injection>;
export type HilStep = z.output<typeof step>;

/** A hardware-in-the-loop test plan. Its `rig` is for the command line: running a plan never opens a file. */
export interface HilPlan extends z.output<typeof planSchema> {
  readonly name: string;
  /** `file:line` of a key. */
  where(path: readonly (string | number)[]): string;
}

/** Checks the text of a test plan. `fileName` is for messages. */
export function parseHilPlan(text: string, fileName: string): HilPlan {
  const { value, where } = parseDocument(text, fileName, planSchema);
  return { ...value, name: value.name ?? fileName, where };
}

/** Reads and checks a hardware-in-the-loop test plan file. */
export function readHilPlan(path: string): HilPlan {
  return parseHilPlan(readText(path), path);
}

export const EXAMPLE_PLAN = packagePath('examples', 'hil', 'plan.yaml');

export function examplePlanText(): string {
  return readText(EXAMPLE_PLAN);
}
