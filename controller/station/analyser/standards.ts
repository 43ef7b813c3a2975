import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import type { WireTrace } from '../../../hal/bias-source.js';
import { SimulatedArray } from '../../../hal/simulated/array.js';
import { checkReach, type VnaInfo } from '../../../hal/vna.js';
import { InputError } from '../../../sim/base/input-error.js';
import { checkStandards, type StandardName, type Standards } from '../../../sim/calibration/one-port.js';
import type { Reflection } from '../../../sim/calibration/reflection.js';
import { type Band, formatBand } from '../../../sim/scan/band.js';
import { calibrationFolder } from '../../config/calibration/identity.js';
import { readDocument } from '../../config/files/document.js';
import { formatVersion } from '../../config/files/schemas.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import type { Rig } from '../../config/rig/rig.js';
import { isVirtual } from '../../config/rig/rig.js';
import { analyserOf, connectInstrument, type Instrument } from './instrument.js';

const FORMAT = 'tcda-standards';
/** Dense enough to interpolate, and it holds every point of a 101- or 201-point sweep of the same band. */
const POINTS = 801;
const HOW = 'Run "tcda calibrate standards"';

const numbers = z.array(z.number()).min(2);
const reflection = z
  .strictObject({ frequencyHz: numbers, re: numbers, im: numbers })
  .refine(({ frequencyHz, re, im }) => re.length === frequencyHz.length && im.length === frequencyHz.length, {
    error: 'must have as many values as frequencies.',
  });

const setSchema = z.strictObject({
  format: z.literal(FORMAT),
  formatVersion: formatVersion(),
  takenAt: z.string(),
  analyser: z.string(),
  band: z.strictObject({ lowHz: z.number(), highHz: z.number() }),
  readings: z.strictObject({ open: reflection, short: reflection, load: reflection }),
});

/** An open, a short and a load, as one analyser read them. */
export interface StandardSet {
  /** ISO 8601. */
  readonly takenAt: string;
  readonly analyser: string;
  readonly band: Band;
  readonly readings: Standards;
}

/** Resolves once the standard is on the end of the analyser's cable. */
export type ConnectStandard = (name: StandardName) => Promise<void> | void;

export function standardsPath(dataDir: string, rig: Rig): string {
  return join(calibrationFolder(dataDir, rig), 'open.short.load.json');
}

/** As much of `band` as the analyser reaches; all of it if that is none, so that the sweep is refused by name. */
export function withinReach(band: Band, { minHz, maxHz }: VnaInfo): Band {
  const reached = { lowHz: Math.max(band.lowHz, minHz), highHz: Math.min(band.highHz, maxHz) };
  return reached.lowHz <= reached.highHz ? reached : band;
}

export async function sweepStandards(
  { vna, info }: Instrument,
  band: Band,
  connect: ConnectStandard,
  signal?: AbortSignal,
): Promise<StandardSet> {
  checkReach(info, band, POINTS);
  const take = async (name: StandardName): Promise<Reflection> => {
    await connect(name);
    return vna.sweep(band, POINTS, signal);
  };
  const readings = { open: await take('open'), short: await take('short'), load: await take('load') };
  checkStandards(readings);
  return { takenAt: new Date().toISOString(), analyser: info.identity, band, readings };
}

/**
 * Takes and stores the standards for an analyser that is corrected on the host. No bias source is opened.
 * @param options `band` defaults to as much of the design's as the analyser reaches.
 */
export async function takeStandards(
  { rig, dataDir }: { rig: Rig; dataDir: string },
  connect: ConnectStandard,
  { band, trace, signal }: { band?: Band; trace?: WireTrace; signal?: AbortSignal } = {},
): Promise<StandardSet> {
  if (isVirtual(analyserOf(rig)) && !rig.rehearses) {
    throw new InputError('A simulated or emulated analyser connects its own standards; there is nothing to take.');
  }
  const instrument = await connectInstrument(rig, { trace, signal, array: rig.rehearses && new SimulatedArray(rig) });
  try {
    const { info, testPort } = instrument;
    if (info.correctedBy !== 'host') {
      throw new InputError(`${info.identity} applies its own correction. Calibrate it from its front panel.`);
    }
    const putOn: ConnectStandard = async (name) => {
      await connect(name);
      if (testPort) testPort.connected = name;
    };
    const set = await sweepStandards(instrument, band ?? withinReach(rig.design.band, info), putOn, signal);
    writeAtomically(standardsPath(dataDir, rig), `${JSON.stringify({ format: FORMAT, formatVersion: 1, ...set })}\n`);
    return set;
  } finally {
    await instrument.close();
  }
}

/** The standards stored at `path`, which must have been taken with this analyser. */
export function readStandards(path: string, { identity }: Pick<VnaInfo, 'identity'>): StandardSet {
  if (!existsSync(path)) {
    throw new InputError(
      `${identity} gives raw data, and this rig has no open, short and load yet. ${HOW}.`,
      'no_standards',
    );
  }
  const set = readDocument(path, setSchema).value;
  if (set.analyser === identity) return set;
  throw new InputError(
    `${path}: the standards were taken with ${set.analyser}, not ${identity}. ${HOW}.`,
    'no_standards',
  );
}

export function checkCovered(band: Band, standards: StandardSet): void {
  if (band.lowHz >= standards.band.lowHz && band.highHz <= standards.band.highHz) return;
  const spans = `The standards span ${formatBand(standards.band)}, which does not hold ${formatBand(band)}`;
  throw new InputError(`${spans}. ${HOW} over that band.`, 'out_of_range');
}
