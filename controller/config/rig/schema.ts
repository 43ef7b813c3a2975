import { z } from 'zod';
import { ZENITH_MOUNTING } from '../../../sim/scan/coordinates.js';
import { DEFAULT_DESIGN } from '../design/locate.js';
import { power } from '../design/quantities.js';
import { formatVersion, quantity } from '../files/schemas.js';
import { analyserSchema } from './analyser-settings.js';
import { beamformerSchema } from './beamformer.js';
import { simulationSchema } from './simulation-schema.js';
import { turntableSchema } from './turntable-settings.js';

/** The rig file's `mounting`. Whatever is left out is as for an array that faces the zenith. */
const mountingSchema = z
  .strictObject({
    azimuthDeg: quantity('deg').default(ZENITH_MOUNTING.azimuthDeg),
    elevationDeg: quantity('deg', z.number().min(-90).max(90)).default(ZENITH_MOUNTING.elevationDeg),
    rollDeg: quantity('deg').default(ZENITH_MOUNTING.rollDeg),
  })
  .default(ZENITH_MOUNTING);

const MAX_SOURCES = 64;
const MAX_CHANNELS = 1024;
const MAX_ELEMENTS_A_SIDE = 128;
const LONGEST_WAIT_MS = 600_000;

const name = z
  .string()
  .min(1)
  .max(64)
  .regex(/^\P{Cc}*$/u, { error: 'must not hold control characters.' });
const volts = (range?: z.ZodNumber): z.ZodType<number, number | string> => quantity('V', range);
const waitMs = (least: number): z.ZodNumber => z.number().min(least).max(LONGEST_WAIT_MS);
const slew = z
  .union([z.number().positive(), z.enum(['off'])], { error: 'must be a number above 0, in V/s, or off.' })
  .transform((given) => (given === 'off' ? Number.POSITIVE_INFINITY : given));

/** Loose, because each driver checks its own keys. */
const source = z.looseObject({
  name,
  driver: name,
  port: z.string().min(1).optional(),
  baud: z.number().int().positive().optional(),
  timeoutMs: waitMs(1).optional(),
});

export const channelSchema = z.strictObject({
  name,
  group: name,
  source: name,
  output: z.number().int().min(0),
  diodesInBiasChain: z.number().int().min(1).max(1000).default(1),
  amplifierGain: z
    .number()
    .refine((gain) => gain !== 0, { error: 'must not be 0.' })
    .default(1),
  amplifierOffsetV: volts().default(0),
  gainTolerance: z.number().min(0).max(0.5, { error: 'is a fraction, at most 0.5: write 0.03 for 3%.' }).default(0),
  offsetToleranceV: volts(z.number().min(0)).default(0),
  minV: volts(z.number().min(0, { error: 'must not be below 0 V, which would forward-bias the diodes.' })).default(0),
  maxV: volts(z.number().positive()).optional(),
  safeV: volts().optional(),
  slewVPerS: slew.optional(),
  row: z.number().int().min(1).optional(),
});

const side = z.number().int().min(1).max(MAX_ELEMENTS_A_SIDE).default(8);

export const rigSchema = z.strictObject({
  formatVersion: formatVersion(),
  name: name.optional(),
  design: z.string().min(1).default(DEFAULT_DESIGN),
  powerDbm: power.optional(),
  sources: z.array(source).max(MAX_SOURCES).optional(),
  channels: z.array(channelSchema).max(MAX_CHANNELS).optional(),
  groups: z.record(z.string(), z.strictObject({ minV: volts().optional(), maxV: volts().optional() })).default({}),
  timing: z
    .strictObject({
      diodeSlewVPerS: slew.default(100),
      stopSlewVPerS: slew.optional(),
      permitLeadMs: waitMs(0).default(0),
      stepMs: waitMs(1).default(10),
      settleMs: waitMs(0).default(10),
      heartbeatMs: waitMs(1).default(250),
      reconnectMs: waitMs(1).default(250),
      reconnectMaxMs: waitMs(1).default(5000),
    })
    .prefault({}),
  permitMaxVswr: z.number().gt(1, { error: 'must be above 1.' }).optional(),
  keepStop: z.boolean().default(false),
  autoResume: z.boolean().default(false),
  array: z
    .strictObject({ rows: side, columns: side, pitchM: quantity('m', z.number().positive().max(10)).optional() })
    .prefault({}),
  mounting: mountingSchema,
  analyser: analyserSchema.optional(),
  beamformer: beamformerSchema.optional(),
  turntable: turntableSchema.optional(),
  simulation: simulationSchema.optional(),
});

export type RigFile = z.output<typeof rigSchema>;
export type ChannelEntry = z.output<typeof channelSchema>;
