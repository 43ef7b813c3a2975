import { z } from 'zod';
import { band, channelStates, direction, rfPower, timestamp, tuning } from './array.js';

export const run = z.object({
  id: z.string(),
  startedAt: timestamp,
  lastWriteAt: timestamp,
  command: z.string(),
  design: z.string(),
  backend: z.string(),
  bytes: z.int(),
});

export const replayFrame = z.object({
  at: timestamp,
  event: z.enum(['scan', 'bias', 'park', 'stop', 'reset', 'applied', 'fault', 'note', 'permit']),
  by: z.string().nullable(),
  outcome: z
    .string()
    .describe('ok, unanswered, damaged, or the code of the error, the fault or the reason why the permit is off'),
  message: z.string(),
  elapsedMs: z.number().nullable(),
  asked: direction.nullable(),
  plan: direction
    .extend({ band, tuning, worstVswr: z.number(), minEfficiency: z.number(), calibration: z.string().nullable() })
    .extend({ minCoPolarEfficiency: z.number().nullish(), rf: rfPower.optional() })
    .nullable()
    .describe('What the request led to; POST it to /sweep for the curves'),
  channels: channelStates.describe('The volts last applied at that time'),
  transmitPermit: z.boolean().nullable().describe('Once this had happened; null where the log does not say'),
});

export const replayPage = z.object({
  frames: z.array(replayFrame),
  next: z.int().nullable().describe('The offset of the following page'),
});
