import { z } from 'zod';
import type { ProgramStatus } from '../../../../controller/procedures/programs/status.js';
import { askedBand, direction, timestamp } from './array.js';

export const session = z.object({
  name: z.string().describe('How the caller appears in the run log and as the holder of control'),
  role: z.enum(['viewer', 'operator']).nullable().describe('Null if a token is needed and none, or a wrong one, came'),
});

export const control = z.object({
  holder: z.string().nullable().describe("A session's name; null while control is free"),
  since: timestamp.nullable(),
  job: z.int().nullable().describe('The job that is driving the array for the holder'),
  trackerPausedBy: z
    .string()
    .optional()
    .describe('Present while a rotctld tracker is not followed: who parked the array. A reset or a scan ends that'),
});

export const takeover = z
  .boolean()
  .optional()
  .describe('Take control from whoever holds it, aborting any job; otherwise that is refused');

export const alarm = z.object({
  id: z.int(),
  kind: z.enum(['fault', 'stop', 'log', 'job', 'storage']),
  message: z.string(),
  at: timestamp.describe('When it last happened'),
  count: z.int().describe('How often it happened since it was last acknowledged'),
  active: z.boolean().describe('Whether its cause is still there'),
  acknowledgedBy: z.string().nullable().describe('An alarm goes away once it is acknowledged and no longer active'),
});

export const alarms = z.object({ alarms: z.array(alarm).readonly() });

const programStatus = z.object({
  name: z.string(),
  kind: z.enum(['raster', 'conical', 'spiral', 'track']),
  state: z.enum(['running', 'paused', 'finished', 'aborted', 'interrupted']),
  reason: z.string().nullable(),
  total: z.int(),
  done: z.int(),
  late: z.int(),
  skipped: z.int(),
  worstLagS: z.number(),
  latePoints: z.array(direction.extend({ index: z.int(), lateS: z.number() })).readonly(),
  elapsedS: z.number(),
  durationS: z.number(),
  current: direction.nullable(),
}) satisfies z.ZodType<ProgramStatus>;

const heldLine = z.object({
  name: z.string(),
  source: z.string(),
  output: z.int(),
  parkedV: z.number(),
  expectedV: z.number().describe('At the array, after any amplifier'),
  toleranceV: z.number().describe('How far a reading may lie from expectedV'),
});

export const job = z
  .object({
    id: z.int(),
    kind: z.enum(['program', 'calibration', 'test', 'line-check']),
    by: z.string(),
    status: z.enum(['running', 'paused', 'succeeded', 'failed', 'aborted']),
    startedAt: timestamp,
    endedAt: timestamp.nullable(),
    done: z.number(),
    total: z.number().nullable(),
    message: z.string().describe('What it is doing or, at its end, how it went'),
    details: z.array(z.string()).readonly().describe('Late points, fitted values or test verdicts, one a line'),
    files: z.array(z.string()).readonly().describe('Names for /jobs/{id}/files/{name}'),
    program: programStatus.optional(),
    line: heldLine.optional().describe('The line that a line check is holding, while it waits for an answer'),
  })
  .meta({ id: 'Job' });

export const programRequest = z.strictObject({
  program: z.union([z.record(z.string(), z.unknown()), z.string()]),
  takeover,
});

export const programPreview = z.object({
  count: z.int(),
  omitted: z.int().describe('Points left out under outsideCone: omit'),
  durationS: z.number(),
  path: z.array(direction).describe('One repeat, thinned to at most 2000 points'),
});

export const testRequest = z.strictObject({
  plan: z.string().optional().describe('A test plan as YAML; without it, the one at /tests/example'),
  takeover,
});

export const lineCheckRequest = z.strictObject({
  channels: z.array(z.string()).optional().describe('By name; by default, all'),
  stepV: z
    .union([z.number(), z.string()])
    .optional()
    .describe('From the safe bias, at the array: 0.1 to 5 V; by default, 1 V'),
  takeover,
});

export const lineAnswer = z.strictObject({
  channel: z.string().describe("The name in the job's line, so that a late answer cannot count for the next"),
  answer: z.union([z.string(), z.number()]).describe("The meter's reading; or yes, no or skip, and any note"),
});

export const health = z.object({ status: z.literal('ok'), uptimeS: z.number() });

export const calibrations = z.object({
  active: z.string().nullable(),
  calibrations: z.array(
    z.object({
      name: z.string(),
      createdAt: timestamp,
      by: z.string(),
      analyser: z.string(),
      simulated: z.boolean(),
      misfit: z.number().describe('The share of the response to bias that the fit leaves unexplained'),
      worstVswr: z.number().describe('Predicted, over the cone'),
      fitsRig: z.boolean().describe("False once the rig's design, wiring or array has changed"),
    }),
  ),
  problems: z.array(z.string()).describe('Why each file that is not listed could not be read'),
});

export const calibrationRequest = z.strictObject({
  name: z.string().optional().describe('By default, made from the time'),
  band: askedBand,
  maxMisfit: z.number().optional().describe('The largest misfit to accept'),
  restart: z.boolean().optional().describe('Drop the sweeps of an interrupted calibration, which are otherwise used'),
  takeover,
});
