import { z } from 'zod';
import type { GroupState } from '../../../sim/model/tuning-state.js';

export const LOG_FORMAT_VERSION = 1;

const at = z.string();
const action = z.enum(['scan', 'bias', 'park', 'stop', 'reset']);
const direction = z.object({ thetaDeg: z.number(), phiDeg: z.number() });
const volts = z.array(z.number().nullable()).readonly();
const groupState = z.custom<GroupState>((state) => typeof (state as GroupState | null)?.diodeV === 'number');

/** The first line of every part, so that each can be read alone once older ones are gone. */
export const headerSchema = z.object({
  type: z.literal('run'),
  formatVersion: z.literal(LOG_FORMAT_VERSION),
  startedAt: at,
  command: z.string(),
  design: z.string(),
  backend: z.string(),
  channels: z.array(z.string()).readonly(),
});

const planSummary = direction.extend({
  band: z.object({ lowHz: z.number(), highHz: z.number() }),
  tuning: z.record(z.string(), groupState),
  worstVswr: z.number(),
  minEfficiency: z.number(),
  calibration: z.string().nullable(),
  /** Older logs lack these two. */
  minCoPolarEfficiency: z.number().nullish(),
  rf: z
    .object({
      powerDbm: z.number().nullable(),
      maxPowerDbm: z.number().nullable(),
      peakVPerRootW: z.record(z.string(), z.number()),
    })
    .optional(),
});

/** Every other line. */
export const entrySchema = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('request'),
    at,
    id: z.number(),
    by: z.string(),
    action,
    asked: direction.optional(),
    detail: z.string().optional(),
  }),
  z.object({
    type: z.literal('answer'),
    at,
    id: z.number(),
    action,
    elapsedMs: z.number(),
    plan: planSummary.optional(),
    readBackV: volts.optional(),
    error: z.object({ code: z.string(), message: z.string() }).optional(),
  }),
  z.object({ type: z.literal('applied'), at, commandedV: volts, readBackV: volts }),
  z.object({ type: z.literal('fault'), at, code: z.string(), message: z.string(), source: z.string().nullable() }),
  z.object({
    type: z.literal('permit'),
    at,
    on: z.boolean(),
    /** Why it is off, where the array is holding all the same. */
    withheld: z.object({ code: z.string(), message: z.string() }).optional(),
    /** Set if it changed while the array went on holding, so that no request or fault accounts for it. */
    alone: z.boolean().optional(),
  }),
  z.object({ type: z.literal('note'), at, by: z.string().nullable(), message: z.string() }),
]);

/** The first line of each file of a run log. */
export type LogHeader = z.infer<typeof headerSchema>;
/** One line of a run log, after the header. */
export type LogEntry = z.infer<typeof entrySchema>;
/** What a run log keeps of a plan: all but its curves and channels. */
export type PlanSummary = z.infer<typeof planSummary>;
