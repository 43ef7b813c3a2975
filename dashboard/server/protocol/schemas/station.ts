import { z } from 'zod';
import type { Beam } from '../../../../sim/beam/beam.js';
import { SYMMETRIES } from '../../../../sim/scan/symmetry.js';
import { backend, band, direction, numbers, timestamp, tuning } from './array.js';

const polarisation = z.enum(['x', 'y']);

export const stationInfo = z.object({
  version: z.string(),
  rig: z.string(),
  backend,
  design: z.object({
    name: z.string(),
    description: z.string(),
    kind: z.enum(['circuit', 'network', 'geometry']),
    drawingSvg: z.string().nullable().describe('The cell with its dimensions; null unless the kind is geometry'),
    band,
    maxScanDeg: z.number(),
    vswrLimit: z.number(),
    efficiencyFloor: z.number(),
    coPolarFloor: z.number().optional(),
    powerDbm: z.number().optional().describe('RF power at each element that every scan keeps room for'),
    cautions: z.array(z.string()).readonly().describe('Reasons not to take its predictions at face value'),
    polarisations: z.array(polarisation).readonly(),
    groups: z.array(
      z.object({
        name: z.string(),
        kind: z.string(),
        minV: z.number(),
        maxV: z.number(),
        junction: z
          .object({ ratedV: z.number(), biasGain: z.number(), biasOffsetV: z.number() })
          .optional()
          .describe("A varactor's rating. As calibrated, one junction sees biasGain × diodeV + biasOffsetV"),
      }),
    ),
  }),
  channels: z
    .array(
      z.object({
        name: z.string(),
        group: z.string(),
        source: z.string(),
        output: z.int(),
        minV: z.number(),
        maxV: z.number(),
        safeV: z.number(),
      }),
    )
    .describe('Volts at the array, after any amplifier'),
  array: z.object({ rows: z.int(), columns: z.int(), pitchM: z.number() }),
  mounting: z.object({ azimuthDeg: z.number(), elevationDeg: z.number(), rollDeg: z.number() }),
  calibration: z.string().nullable(),
  analyser: z.object({ driver: z.string(), attachment: z.string(), simulated: z.boolean() }).nullable(),
});

const grid = z.array(numbers).readonly().describe('By thetaDeg and then phiDeg');
const coneLayer = z.object({
  worstVswr: grid,
  minEfficiency: grid,
  minCoPolarEfficiency: grid.nullable().describe('Null for an imported model'),
  maxPowerDbm: z
    .array(z.array(z.number().nullable()).readonly())
    .readonly()
    .describe('The most power at each element that the bias has room for. Null where it has none, or with no diode'),
});

export const coneMap = z.object({
  band,
  thetaDeg: numbers.describe("From 0 to the design's limit"),
  phiDeg: numbers.describe('Evenly over the span that symmetry does not repeat: 0 to 90 for quadrant'),
  symmetry: z.enum(SYMMETRIES),
  tuned: coneLayer.describe('Predicted, with the bias retuned at each angle'),
  frozen: coneLayer.describe('Predicted, with the bias held at its broadside value'),
  frozenBias: z.record(z.string(), z.number()).describe('That bias: volts across one diode, by group'),
});

/** A plan is a valid request as it stands: other keys are ignored. */
export const sweepRequest = direction.extend({
  band,
  tuning,
  polarisation: polarisation.optional(),
  frozen: z.boolean().optional().describe("Use the band's broadside bias in place of tuning"),
});

export const predictedSweep = z.object({
  frequencyHz: numbers,
  gammaRe: numbers,
  gammaIm: numbers,
  vswr: numbers,
  efficiency: numbers,
  crossPolDb: numbers.nullable().describe('Null for an imported model'),
});

export const measurement = z
  .object({
    at: timestamp,
    target: direction.describe('Where the array was holding'),
    tuning: tuning.describe('The bias that it was holding'),
    polarisation: polarisation.describe('The one that the analyser is attached to'),
    frequencyHz: numbers,
    gammaRe: numbers.describe("With the fixture's loss and delay removed"),
    gammaIm: numbers,
    vswr: numbers.nullable().describe("Null where the reading is not the array's VSWR"),
    worstVswr: z.number().nullable(),
    predictionError: z.number().nullable().describe('The largest distance between this and the predicted reflection'),
    validFor: z.enum(['array', 'element', 'nothing']).describe('Whose match the reading shows'),
    simulated: z.boolean(),
    calibration: z.string().nullable(),
    label: z.string().describe('Where the reading comes from and what it is valid for; show it with the curve'),
  })
  .meta({ id: 'Measurement' });

export const patternRequest = sweepRequest.extend({ frequencyHz: z.number() });

export const beam = direction.extend({
  frequencyHz: z.number(),
  polarisation,
  realisedGainDbi: z.number(),
  apertureLimitDbi: z.number(),
  efficiency: z.number(),
  coPolarEfficiency: z.number().nullable(),
  crossPolDb: z.number().nullable(),
  peakThetaDeg: z.number(),
  beamwidthDeg: z.number().nullable(),
  gratingLobes: z.array(direction).readonly(),
  gratingOnsetHz: z.number().nullable(),
  warnings: z.array(z.string()).readonly(),
  cut: z.object({ thetaDeg: numbers, coDbi: numbers, crossDbi: numbers.nullable() }),
  envelope: z
    .object({ thetaDeg: numbers, phiDeg: numbers, gain: grid })
    .describe('Co-polar gain before the array factor, as a power ratio'),
}) satisfies z.ZodType<Beam>;
