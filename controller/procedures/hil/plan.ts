import { z } from 'zod';
import { ARRAY_FAULTS } from '../../../hal/simulated/settings.js';
import { InputError } from '../../../sim/base/input-error.js';
import { parseDocument } from '../../config/files/document.js';
import { readText } from '../../config/files/read-text.js';
import { bandSchema, formatVersion, quantity } from '../../config/files/schemas.js';
import { packagePath } from '../../config/host/package-path.js';
import { axisLength, axisValues } from '../programs/patterns.js';
import { anglesSchema, axis } from '../programs/schema.js';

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
    maxScanLossDb: z.number(),
    minRetuneGainDb: z.number(),
    maxGainErrorDb: z.number().positive(),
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

/** A direction in any of the three forms, each of whose numbers may be a range. */
const angleRanges = z.strictObject({
  thetaDeg: axis('deg'),
  phiDeg: axis('deg'),
  u: axis(''),
  v: axis(''),
  azimuthDeg: axis('deg'),
  elevationDeg: axis('deg'),
});

const step = z.strictObject({
  name: label,
  check: z.enum(['match', 'settling', 'channels', 'fault', 'gain']).default('match'),
  angles: z.array(anglesSchema),
  bands: z.array(bandSchema).min(1).max(MAX_CASES).optional(),
  limits: limits.default({}),
  inject: injection.optional(),
});

const planSchema = z.strictObject({
  formatVersion: formatVersion(),
  name: label.optional(),
  rig: z.string().min(1).optional(),
  limits: limits.default({}),
  steps: z.array(step),
});

const writtenAngles = z
  .array(angleRanges)
  .min(1)
  .max(MAX_CASES)
  .default([{ thetaDeg: 0, phiDeg: 0 }]);

/** A plan before its ranges are written out. */
export const planFileSchema = planSchema.extend({
  steps: z
    .array(step.extend({ angles: writtenAngles }))
    .min(1)
    .max(MAX_CASES),
});

export type Limits = z.output<typeof limits>;
export type Injection = z.output<typeof injection>;
type Angles = z.output<typeof anglesSchema>;
type AngleRanges = z.output<typeof angleRanges>;
export type HilStep = z.output<typeof step>;

/** A hardware-in-the-loop test plan. Its `rig` is for the command line: running a plan never opens a file. */
export interface HilPlan extends z.output<typeof planSchema> {
  readonly name: string;
  /** `file:line` of a key. */
  where(path: readonly (string | number)[]): string;
}

function countOf(ranges: AngleRanges): number {
  return Object.values(ranges).reduce<number>((count, range) => count * axisLength(range), 1);
}

/** Every pairing of the values. The first key of a form changes fastest, so θ runs through one plane at a time. */
function anglesIn(ranges: AngleRanges): Angles[] {
  return Object.entries(ranges).reduce<Angles[]>(
    (sofar, [key, range]) => axisValues(range).flatMap((value) => sofar.map((angles) => ({ ...angles, [key]: value }))),
    [{}],
  );
}

/** Checks the text of a test plan. `fileName` is for messages. */
export function parseHilPlan(text: string, fileName: string): HilPlan {
  const { value, where } = parseDocument(text, fileName, planFileSchema);
  const count = value.steps.flatMap(({ angles }) => angles).reduce((sum, ranges) => sum + countOf(ranges), 0);
  if (count > MAX_CASES) {
    throw new InputError(`${where(['steps'])}: the plan has ${count} angles; the limit is ${MAX_CASES} cases.`);
  }
  const steps = value.steps.map((each) => ({ ...each, angles: each.angles.flatMap(anglesIn) }));
  return { ...value, steps, name: value.name ?? fileName, where };
}

/** Reads and checks a hardware-in-the-loop test plan file. */
export function readHilPlan(path: string): HilPlan {
  return parseHilPlan(readText(path), path);
}

export const EXAMPLE_PLAN = packagePath('examples', 'hil', 'plan.yaml');

export function examplePlanText(): string {
  return readText(EXAMPLE_PLAN);
}
