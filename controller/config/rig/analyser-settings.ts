import { z } from 'zod';
import { VNA_DIALECTS } from '../../../hal/vna.js';
import { bandSchema, quantity } from '../files/schemas.js';

export const MIN_POINTS = 11;
export const MAX_POINTS = 1601;

/** `files` is any other analyser: it has no port, and `tcda calibrate` reads its Touchstone files. */
const ANALYSER_DRIVERS = ['litevna', 'nanovna-v2', 'nanovna-h', 'scpi', 'simulated', 'files'] as const;

const lossDb = z.number().min(-100).max(100).default(0);

export const fixtureSchema = z.strictObject({
  lossDb,
  cableLossDb: lossDb,
  delayS: quantity('s', z.number().min(-1e-5).max(1e-5)).default(0),
  phaseDeg: quantity('deg').default(0),
});

const entry = z.strictObject({
  driver: z.enum(ANALYSER_DRIVERS),
  /** For `scpi`: the command set, where the instrument's identity does not tell it. */
  dialect: z.enum(VNA_DIALECTS).optional(),
  port: z.string().min(1).optional(),
  baud: z.number().int().positive().optional(),
  timeoutMs: z.number().min(1).max(600_000).optional(),
  attachment: z.enum(['divider', 'coupler']),
  row: z.number().int().min(1).optional(),
  polarisation: z.enum(['x', 'y']).default('x'),
  points: z.number().int().min(MIN_POINTS).max(MAX_POINTS).default(201),
  /** The top of the instrument's reach, for a model that the driver cannot tell from its kin. */
  maxHz: quantity('Hz', z.number().positive()).optional(),
  /** For an instrument that corrects: the band over which it was calibrated. */
  calibratedBand: bandSchema.optional(),
  /** For `scpi` and `files`: the test port that the array is on. */
  testPort: z.number().int().min(1).max(4).optional(),
  fixture: fixtureSchema.prefault({}),
});

/** A rig's `analyser` section, checked. */
export type AnalyserSettings = z.output<typeof entry>;

/** A rig's `analyser` section. */
export const analyserSchema = entry.superRefine((settings, context) => {
  const { driver, dialect, port, attachment, row, testPort, calibratedBand } = settings;
  const complain = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
  const hasPort = driver !== 'simulated' && driver !== 'files';
  if (hasPort && port === undefined) complain('port', 'is missing; give a device, tcp://HOST:PORT or emulator.');
  if (!hasPort && port !== undefined) complain('port', `is of no use to driver "${driver}". Leave it out.`);
  if (attachment === 'divider' && row !== undefined) complain('row', 'is for a coupler; a divider sees every row.');
  if (driver !== 'scpi' && dialect !== undefined) complain('dialect', 'is for driver "scpi" alone.');
  if (driver !== 'scpi' && driver !== 'nanovna-h' && calibratedBand !== undefined) {
    complain('calibratedBand', 'is for drivers "scpi" and "nanovna-h" alone.');
  }
  if (driver !== 'scpi' && driver !== 'files' && testPort !== undefined) {
    complain('testPort', 'is for drivers "scpi" and "files" alone.');
  }
});
