import { z } from 'zod';
import { SYMMETRIES } from '../../../sim/scan/symmetry.js';
import { bandSchema, formatVersion, quantity } from '../files/schemas.js';
import { diodeSchema } from './diode-entry.js';
import {
  capacitance,
  electricalLength,
  identifier,
  impedance,
  inductance,
  length,
  power,
  resistance,
  strayCapacitance,
  voltage,
} from './quantities.js';

export const DESIGN_FORMAT_VERSION = 1;

const LEAST_HZ = 1e6;
const UNIT_HINT = 'A bare number is in Hz: write a unit, as in 2.5GHz.';

const layer = z.strictObject({ depthDeg: electricalLength, wireH: inductance });

const referenceHz = quantity('Hz', z.number().min(LEAST_HZ, { error: `must be at least 1 MHz. ${UNIT_HINT}` }));

const stubs = { openOhm: impedance, openDeg: electricalLength, shortOhm: impedance, shortDeg: electricalLength };

const relativeConstant = z.number().min(1).max(1000);
const lossTangent = z.number().min(0).max(1, { error: 'must be a fraction up to 1, such as 0.002.' }).optional();

const circuit = z.strictObject({
  feedOhm: impedance,
  cellOhm: impedance,
  referenceHz,
  superstrateEps: relativeConstant,
  superstrateDeg: quantity('deg', z.number().min(0).max(3600)),
  superstrateLossTangent: lossTangent,
  upperSlabs: z
    .array(z.strictObject({ eps: relativeConstant, thicknessDeg: electricalLength, lossTangent }))
    .max(8)
    .optional(),
  substrateDeg: electricalLength,
  substrateEps: relativeConstant.optional(),
  substrateMu: relativeConstant.optional(),
  substrateLossTangent: lossTangent,
  substrateMagneticLossTangent: lossTangent,
  substrateMode: z.enum(['floquet', 'tem']),
  dipoleH: inductance,
  balun: z
    .strictObject({
      ...stubs,
      loadedStub: z.enum(['open', 'short']).optional(),
    })
    .nullable()
    .default(null),
  layer: layer.nullable().default(null),
  layer2: layer.nullable().optional(),
  screenDeg: electricalLength.nullable().optional(),
});

const geometry = z.strictObject({
  feedOhm: impedance,
  referenceHz,
  heightM: length,
  slab: z
    .strictObject({ thicknessM: quantity('m', z.number().min(0)), eps: z.number().min(1).max(30) })
    .default({ thicknessM: 0, eps: 1 }),
  dipole: z.strictObject({ widthM: length, feedGapM: length, tipGapM: length }),
  layer: z
    .strictObject({ depthM: length, widthM: length, offsetM: quantity('m'), gapM: length })
    .nullable()
    .default(null),
  feed: z.enum(['post', 'none']).default('post'),
  balun: z.strictObject(stubs).nullable().default(null),
});

const network = z.strictObject({
  folder: z.string().min(1),
  symmetry: z.enum(SYMMETRIES),
  feedOhm: impedance.default(50),
  cell: z.enum(['half', 'whole']).optional(),
  portOhm: impedance.optional(),
  ports: z.array(identifier).min(2).max(64).optional(),
  thetaName: z.string().min(1).max(64).optional(),
  phiName: z.string().min(1).max(64).optional(),
});

const fraction = z.number().min(0).lt(1, { error: 'must be a fraction below 1, such as 0.7.' });

const count = z.number().int().min(1).max(1000).default(1);

const anyGroup = {
  name: identifier,
  element: identifier.optional(),
  polarisation: z.enum(['x', 'y']).default('x'),
  minV: voltage.optional(),
};

const group = z.discriminatedUnion('kind', [
  z.strictObject({
    kind: z.literal('varactor').optional(),
    ...anyGroup,
    maxV: voltage.optional(),
    diode: diodeSchema,
    series: count,
    parallel: count,
    parasiticF: strayCapacitance.default(0),
    capacitanceScale: z.number().min(0.1).max(10).default(1),
    biasGain: z.number().min(0.5).max(2).default(1),
    biasOffsetV: quantity('V').default(0),
  }),
  z.strictObject({ kind: z.literal('positioner'), ...anyGroup, maxV: voltage, minHeightM: length, maxHeightM: length }),
  z.strictObject({ kind: z.literal('switch'), ...anyGroup, maxV: voltage }),
]);

const fixedPart = z.strictObject({
  capacitanceF: capacitance,
  resistanceOhm: resistance.default(0),
  inductanceH: inductance.default(0),
});

export const designSchema = z.strictObject({
  formatVersion: formatVersion(DESIGN_FORMAT_VERSION).default(1),
  name: z.string().min(1).max(100).optional(),
  description: z.string().max(2000).nullish(),
  madeBy: z.string().max(2000).optional(),
  band: bandSchema.refine(({ lowHz }) => lowHz >= LEAST_HZ, { error: `must start at 1 MHz or above. ${UNIT_HINT}` }),
  maxScanDeg: quantity('deg', z.number().min(0).max(89)),
  vswrLimit: z.number().gt(1).max(100).default(2.5),
  efficiencyFloor: fraction.default(0.7),
  coPolarFloor: fraction.optional(),
  powerDbm: power.optional(),
  pitchM: length,
  halves: z.enum(['separate', 'joined']).optional(),
  circuit: circuit.optional(),
  network: network.optional(),
  geometry: geometry.optional(),
  groups: z.array(group).max(8).nullish(),
  fixed: z.record(identifier, fixedPart).nullish(),
});

export type DesignFile = z.output<typeof designSchema>;
export type GroupEntry = z.output<typeof group>;
export type NetworkEntry = z.output<typeof network>;
