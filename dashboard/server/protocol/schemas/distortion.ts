import { z } from 'zod';
import type { Distortion } from '../../../../sim/distortion/distortion.js';
import { direction, numbers } from './array.js';
import { sweepRequest } from './station.js';

export const distortionRequest = sweepRequest.extend({
  powerDbm: z.number().optional().describe("Available at each element; by default the station's. It moves no bias"),
  spacingHz: z.number().optional().describe("Between the intercept's two tones; by default they are close together"),
  reversed: z
    .array(z.string())
    .max(16)
    .optional()
    .describe('The groups whose diodes face against the others; by default, the worst of every way round'),
});

function figures<Value extends z.ZodType>(value: Value): Record<keyof Distortion['worst'], Value> {
  return {
    secondHarmonicDbc: value.describe('Radiated, against the radiated carrier'),
    thirdHarmonicDbc: value,
    inputIp3Dbm: value.describe('Available power of each of two tones'),
    vswrShift: value.describe('What the power adds to vswr'),
    validToDbm: value.describe('The power up to which the expansion holds'),
  };
}

export const distortion = direction.extend({
  powerDbm: z.number(),
  spacingHz: z.number(),
  polarisation: z.enum(['x', 'y']),
  frequencyHz: numbers.describe('The carriers. A figure is null where it needs a frequency that the model lacks'),
  vswr: numbers.describe('Small-signal'),
  ...figures(z.array(z.number().nullable()).readonly()),
  worst: z.object(figures(z.object({ value: z.number(), frequencyHz: z.number() }).nullable())),
  valid: z.boolean().describe('Whether powerDbm is within validToDbm at every carrier that has figures'),
  warnings: z.array(z.string()).readonly(),
}) satisfies z.ZodType<Distortion>;
