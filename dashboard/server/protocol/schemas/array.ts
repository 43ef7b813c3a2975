import { z } from 'zod';
import type { Plan } from '../../../../controller/planning/plan.js';
import {
  type ArrayState,
  type Fault,
  PERMIT_OFF_CODES,
  STATE_NAMES,
} from '../../../../controller/station/state/array-state.js';

export const numbers = z.array(z.number()).readonly();
export const timestamp = z.string().describe('ISO 8601, UTC');
export const band = z.object({ lowHz: z.number(), highHz: z.number() }).meta({ id: 'Band' });
export const direction = z.object({ thetaDeg: z.number(), phiDeg: z.number() });
export const backend = z.enum(['simulated', 'emulated', 'hardware']);

export const tuning = z
  .record(
    z.string(),
    z.object({
      diodeV: z.number(),
      capacitanceF: z.number().min(0),
      resistanceOhm: z.number().min(0),
      inductanceH: z.number().min(0),
      heightM: z.number().positive().optional(),
      closed: z.boolean().optional(),
    }),
  )
  .meta({ id: 'Tuning', description: "By group: volts across one diode, and the group's series R, L, C" });

export const rfPower = z
  .object({
    powerDbm: z.number().nullable().describe('Available at each element; the bias keeps room for it'),
    maxPowerDbm: z.number().nullable().describe('The most at which no diode conducts or passes its rating'),
    peakVPerRootW: z.record(z.string(), z.number()).describe('By group: peak RF volts across one junction for 1 W'),
  })
  .meta({ id: 'RfPower' });

export const plan = direction
  .extend({
    band,
    tuning,
    channels: z
      .array(z.object({ name: z.string(), group: z.string(), volts: z.number() }))
      .readonly()
      .describe('Volts at the array, after any amplifier'),
    prediction: z.object({
      frequencyHz: numbers,
      vswr: numbers,
      efficiency: numbers,
      coPolarEfficiency: numbers.nullable().describe('In the wanted polarisation; null for an imported model'),
      worstVswr: z.number(),
      minEfficiency: z.number(),
      minCoPolarEfficiency: z.number().nullable(),
    }),
    rf: rfPower,
    warnings: z.array(z.string()).readonly().describe("Each of the design's limits that the prediction misses"),
    delaysS: z.array(numbers).readonly().describe('Steering delay by row and then column'),
    halfDelayS: z
      .object({ x: z.number(), y: z.number().optional() })
      .optional()
      .describe("The lag of each element's +x or +y half that the prediction assumes; absent if the halves are joined"),
  })
  .meta({ id: 'Plan' }) satisfies z.ZodType<Plan>;

const faultCode = z.string() as z.ZodType<Fault['code']>;
const fault = z.object({ code: faultCode, message: z.string(), source: z.string().nullable(), at: timestamp });

export const channelStates = z
  .array(z.object({ name: z.string(), commandedV: z.number().nullable(), readBackV: z.number().nullable() }))
  .readonly();

export const arrayState = z
  .object({
    seq: z.int().describe('Rises with every change; starts again when the server does'),
    state: z.enum(STATE_NAMES),
    transmitPermit: z.boolean().describe('True only while the bias is settled and confirmed'),
    permitOff: z
      .object({ code: z.enum(PERMIT_OFF_CODES), message: z.string() })
      .nullable()
      .describe('Why the permit is off; null while it is given'),
    permitLifetimeMs: z.number().describe('Drop the permit after hearing nothing from the controller for this long'),
    liveChannels: z
      .array(z.object({ name: z.string(), source: z.string(), lastKnownV: z.number().nullable() }))
      .readonly()
      .nullable()
      .describe('While stopped or in a fault, the lines that are not confirmed at their safe bias'),
    recovery: z
      .object({ canReset: z.boolean(), message: z.string() })
      .optional()
      .describe('While stopped or in a fault, whether a reset would succeed now, or what it waits for'),
    plan: plan.nullable(),
    fault: fault.nullable(),
    target: direction.nullable(),
    channels: channelStates,
    backend,
    design: z.string(),
    calibration: z.string().nullable(),
  })
  .meta({ id: 'State' }) satisfies z.ZodType<ArrayState>;

export const askedBand = z
  .union([band, z.string()])
  .optional()
  .describe('A part of the design band, such as 2.4GHz:2.5GHz');

export const scanRequest = z
  .union([
    direction.extend({ band: askedBand }),
    z.object({ u: z.number(), v: z.number(), band: askedBand }),
    z.object({ azimuthDeg: z.number(), elevationDeg: z.number(), band: askedBand }),
  ])
  .meta({ id: 'ScanRequest' });

export const historyPoint = z.object({
  at: timestamp,
  state: z.enum(['parked', 'holding', 'stopped', 'fault']),
  target: direction.nullable(),
  worstVswr: z.number().nullable(),
  minEfficiency: z.number().nullable(),
});

export const errorBody = z.object({ error: z.object({ code: z.string(), message: z.string() }) }).meta({ id: 'Error' });
