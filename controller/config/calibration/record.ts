import { z } from 'zod';
import { readDocument } from '../files/document.js';
import { formatVersion } from '../files/schemas.js';
import { fixtureSchema } from '../rig/analyser-settings.js';
import { instrumentsSchema } from './instruments.js';

export const CALIBRATION_FORMAT = 'tcda-calibration';

/** Safe as a file's name. */
export const calibrationName = z
  .string()
  .regex(/^\w[\w-]{0,63}$/, { error: 'must be up to 64 letters, digits, "-" and "_".' });

const correction = z.strictObject({
  capacitanceScale: z.number().min(0.25).max(4),
  parasiticF: z.number(),
  biasGain: z.number().min(0.5).max(2),
  biasOffsetV: z.number(),
  resistanceOhm: z.number().min(0),
  inductanceH: z.number(),
  minV: z.number(),
  maxV: z.number(),
});

const estimate = z.strictObject({
  group: z.string().nullable(),
  parameter: z.string(),
  nominal: z.number(),
  value: z.number(),
  sigma: z.number(),
  resolved: z.boolean(),
});

const recordSchema = z.strictObject({
  format: z.literal(CALIBRATION_FORMAT),
  formatVersion: formatVersion(2),
  name: calibrationName,
  /** ISO 8601. */
  createdAt: z.string(),
  by: z.string(),
  rig: z.string(),
  design: z.string(),
  /** `rigFingerprint` of what it was made on. */
  fingerprint: z.string(),
  simulated: z.boolean(),
  /** What the analyser calls itself. */
  analyser: z.string(),
  /** Since format 2. */
  instruments: instrumentsSchema.optional(),
  band: z.strictObject({ lowHz: z.number(), highHz: z.number() }),
  sweepCount: z.number(),
  groups: z.record(z.string(), correction),
  /** By `tapKey`. */
  fixtures: z.record(z.string(), fixtureSchema),
  fit: z.strictObject({
    estimates: z.array(estimate),
    capacitanceSigma: z.record(z.string(), z.number()),
    vswrSigma: z.number(),
    efficiencySigma: z.number(),
    sweeps: z.array(z.strictObject({ name: z.string(), residual: z.number() })),
    signal: z.number(),
    residual: z.number(),
    nominalResidual: z.number(),
    noise: z.number(),
    drift: z.number(),
    misfit: z.number(),
    background: z.number(),
  }),
  /** Over the cone, by the calibrated model. */
  predicted: z.strictObject({ worstVswr: z.number(), minEfficiency: z.number(), uncalibratedVswr: z.number() }),
  warnings: z.array(z.string()),
});

/** A stored calibration. */
export type Calibration = z.output<typeof recordSchema>;

export function readCalibration(path: string): Calibration {
  return readDocument(path, recordSchema).value;
}
