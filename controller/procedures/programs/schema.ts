import { z } from 'zod';
import { ANGLE_FORMS } from '../../../sim/scan/coordinates.js';
import { bandSchema, formatVersion, quantity } from '../../config/files/schemas.js';

/** In a whole program, repeats included. */
export const MAX_PROGRAM_POINTS = 100_000;

const count = z.number().int().min(1).max(MAX_PROGRAM_POINTS);
const degrees = quantity('deg');
const radiusDeg = quantity('deg', z.number().positive().max(90));

/** One fixed value, or `from` to `to` in either direction. */
export function axis(unit: 'deg' | '') {
  const range = z.strictObject({
    from: quantity(unit),
    to: quantity(unit),
    step: quantity(unit, z.number().positive()),
  });
  return z.union([quantity(unit), range]).optional();
}

/** A direction in any of the three forms, for `resolveDirection` to check. */
export const anglesSchema = z
  .strictObject({
    thetaDeg: degrees,
    phiDeg: degrees,
    u: quantity(''),
    v: quantity(''),
    azimuthDeg: degrees,
    elevationDeg: degrees,
  })
  .partial();

const centre = anglesSchema.default({ thetaDeg: 0, phiDeg: 0 }).describe('A direction in any one of the three forms');

const outsideCone = z.enum(['refuse', 'omit']).default('refuse');

const everyKind = {
  formatVersion: formatVersion().default(1),
  name: z.string().min(1).max(100).optional(),
  band: bandSchema.optional(),
  toleranceS: quantity('s', z.number().positive())
    .optional()
    .describe('How long after its time a point may settle and not be late; by default, half the time to the next'),
  atEnd: z.enum(['hold', 'park']).default('hold'),
};

const everyPattern = {
  ...everyKind,
  dwellS: quantity('s', z.number().min(0.001)).describe('Time from one point to the next, retuning included'),
  repeat: count.default(1),
  whenBehind: z.enum(['visit', 'skip']).default('visit'),
};

const raster = z.strictObject({
  kind: z.literal('raster'),
  ...everyPattern,
  thetaDeg: axis('deg'),
  phiDeg: axis('deg'),
  u: axis(''),
  v: axis(''),
  azimuthDeg: axis('deg'),
  elevationDeg: axis('deg'),
  along: z.enum(ANGLE_FORMS.flat()).optional().describe('The axis that changes along a row'),
  serpentine: z.boolean().default(true).describe('Run every second row backward'),
  outsideCone,
});

const conical = z.strictObject({ kind: z.literal('conical'), ...everyPattern, centre, radiusDeg, points: count });

const spiral = z.strictObject({
  kind: z.literal('spiral'),
  ...everyPattern,
  centre,
  radiusDeg,
  turns: quantity('', z.number().positive().max(MAX_PROGRAM_POINTS)),
  points: count.min(2),
});

/** The keys of a track that is given as two-line elements. */
export const passSchema = z.strictObject({
  site: z
    .strictObject({
      latitudeDeg: quantity('deg', z.number().min(-90).max(90)),
      longitudeDeg: quantity('deg', z.number().min(-180).max(360)),
      heightM: quantity('m', z.number().min(-500).max(50_000)).default(0),
    })
    .optional()
    .describe('For a TLE: where the array stands, in degrees north and east on WGS 84'),
  satellite: z
    .union([z.string().max(100), z.int().transform(String)])
    .optional()
    .describe('For a TLE: the name or catalogue number, where there are several'),
  from: z.iso
    .datetime({ offset: true, error: 'must be a time with its zone, such as 2030-01-31T12:00:00Z.' })
    .optional()
    .describe('For a TLE: follow the first pass after this time; by default, now'),
  stepS: quantity('s', z.number().min(0.01).max(3600))
    .optional()
    .describe('For a TLE: time between points; 1 s by default'),
});

const track = z.strictObject({
  kind: z.literal('track'),
  ...everyKind,
  csv: z.string().describe('A header, then rows of time and direction; or two-line elements (TLE)'),
  ...passSchema.shape,
  dwellS: quantity('s', z.number().min(0)).default(0).describe('How long the last point is held'),
  whenBehind: z.enum(['visit', 'skip']).default('skip'),
  outsideCone,
});

/** A scan program as the API takes it. It can never name a file. */
export const programSchema = z.discriminatedUnion('kind', [raster, conical, spiral, track]);

/** A program file, whose track may lie in a CSV file beside it. */
export const programFileSchema = z.discriminatedUnion('kind', [
  raster,
  conical,
  spiral,
  track
    .extend({ csv: z.string().optional(), file: z.string().optional() })
    .refine(({ csv, file }) => (csv === undefined) !== (file === undefined), 'A track takes either "file" or "csv".'),
]);

/** A program with its defaults filled in. */
export type ProgramSpec = z.output<typeof programSchema>;
/** The `ProgramSpec` of one kind. */
export type SpecOf<Kind> = Extract<ProgramSpec, { kind: Kind }>;
