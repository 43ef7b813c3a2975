import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { WireTrace } from '../../../hal/bias-source.js';
import type { Band } from '../../../sim/scan/band.js';
import { calibrationFolder } from '../../config/calibration/identity.js';
import type { Calibration } from '../../config/calibration/record.js';
import { openAnalyser } from '../../station/analyser/analyser.js';
import type { Station } from '../../station/station.js';
import { type CalibrationChange, type CalibrationSite, rollBackCalibration } from './catalogue.js';
import { checkFitOptions, conclude, type FitOptions } from './conclude.js';
import { FitRefusal, type Fitter, withFitter } from './fitter.js';
import { bandFor, statesFor } from './plan.js';
import { planStateList, withInstruments } from './state-list.js';
import { type SweptStates, sweepStates } from './sweep-states.js';

/** What `calibrate` sweeps, beside how it fits. */
export interface CalibrateOptions extends FitOptions {
  /** Part of the design's band, for an analyser that does not reach all of it. */
  readonly band?: Band | string;
  /** Drops the sweeps of an interrupted run, which are otherwise used. */
  readonly restart?: boolean;
  readonly trace?: WireTrace;
}

/** Sweeps are kept by the name of their calibration. No calibration has a dot in its name, so these two are free. */
const UNFINISHED = 'in.progress';
const REFUSED = 'last.refused';

export function sweepFolder({ rig, dataDir }: CalibrationSite, name: string): string {
  return join(calibrationFolder(dataDir, rig), 'sweeps', name);
}

/** Throws the `InputError` that `calibrate` would for these options, without opening a device. */
export function checkCalibration(bench: CalibrationSite, options: CalibrateOptions = {}): void {
  bandFor(bench.rig, options.band);
  statesFor(bench.rig, bench.rig.design);
  checkFitOptions(bench, options);
}

function keepSweepsAs(bench: CalibrationSite, name: string): string {
  const folder = sweepFolder(bench, name);
  rmSync(folder, { recursive: true, force: true });
  renameSync(sweepFolder(bench, UNFINISHED), folder);
  return folder;
}

async function sweepAll(station: Station, fitter: Fitter, options: CalibrateOptions): Promise<SweptStates> {
  const { by = 'calibration' } = options;
  const analyser = await openAnalyser(station, options);
  try {
    const band = analyser.checkBand(bandFor(station.rig, options.band));
    const { identity } = analyser.info;
    // Sources give their identities as they connect, which they have done once a park is confirmed.
    if (station.identities.size < station.rig.sources.length) await station.controller.park(by);
    const planned = planStateList(station.rig, station.design, band, identity);
    const list = withInstruments(planned, station.rig, identity, station.identities);
    const folder = sweepFolder(station, UNFINISHED);
    return await sweepStates(station, analyser, list, { ...options, by, folder, fitter });
  } finally {
    await analyser.close();
  }
}

/**
 * Sweeps bias at broadside, fits, stores the calibration, rebuilds the table and puts both in force, with the array
 * parked. Rejects with a `FitRefusal` if a bias chain is wrong or the fit is poor. On any failure the previous calibration stays, and the next
 * call goes on from the sweeps that were saved.
 */
export async function calibrate(station: Station, options: CalibrateOptions = {}): Promise<Calibration> {
  checkCalibration(station, options);
  const record = await withFitter(station, options, async (fitter) =>
    conclude(station, await sweepAll(station, fitter, options), fitter, options),
  ).catch((error: unknown) => {
    if (!(error instanceof FitRefusal)) throw error;
    throw new FitRefusal(error.code, `${error.message} The sweeps are in ${keepSweepsAs(station, REFUSED)}.`);
  });
  await station.reloadCalibration();
  keepSweepsAs(station, record.name);
  return record;
}

/** `rollBackCalibration` on a running station, which takes up the earlier table and parks. */
export async function rollBackStation(station: Station): Promise<CalibrationChange> {
  const switched = rollBackCalibration(station);
  await station.reloadCalibration();
  return switched;
}
