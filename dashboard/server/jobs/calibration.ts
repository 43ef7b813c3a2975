import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { calibrationPath } from '../../../controller/config/calibration/active.js';
import {
  type CalibrateOptions,
  calibrate,
  checkCalibration,
  rollBackStation,
  sweepFolder,
} from '../../../controller/procedures/calibration/calibrate.js';
import {
  type CalibrationChange,
  findCalibration,
  useCalibration,
} from '../../../controller/procedures/calibration/catalogue.js';
import { summariseCalibration, tabulateEstimates } from '../../../controller/procedures/calibration/describe.js';
import { Refusal } from '../../../controller/station/state/refusal.js';
import type { Station } from '../../../controller/station/station.js';
import type { JobContext, Outcome, Task } from './jobs.js';
import type { SharedAnalyser } from './shared-analyser.js';

type CalibrationJobOptions = Pick<CalibrateOptions, 'band' | 'name' | 'maxMisfit' | 'restart'>;

async function run(
  station: Station,
  options: CalibrationJobOptions,
  { by, signal, report }: JobContext,
): Promise<Outcome> {
  const record = await calibrate(station, {
    ...options,
    by,
    signal,
    onProgress: ({ done, total, message }) => report({ done, total, message }),
  });
  const [, ...estimates] = tabulateEstimates(record);
  const folder = sweepFolder(station, record.name);
  const sweeps = (await readdir(folder)).map((name) => [name, join(folder, name)] as const);
  return {
    succeeded: true,
    message: `Calibration ${record.name} is in force.`,
    details: [
      ...summariseCalibration(record).map(([label, text]) => `${label}: ${text}`),
      ...estimates.map(([of, parameter, nominal, fitted, sigma, remark]) =>
        `${of} ${parameter}: ${fitted} ${sigma} (nominal ${nominal}) ${remark}`.trim(),
      ),
    ],
    files: new Map([['calibration.json', calibrationPath(station.dataDir, station.rig, record.name)], ...sweeps]),
  };
}

/** Refuses at once what no sweep could put right, such as a name that is taken. */
export function calibrationTask(station: Station, analyser: SharedAnalyser, options: CalibrationJobOptions): Task {
  checkCalibration(station, options);
  return (context) => ({ finished: analyser.reserve(() => run(station, options, context)) });
}

/** Switching may have to build a table, so it is a job too. */
function switchTask(change: () => Promise<CalibrationChange>): Task {
  const label = (name: string | null): string => (name === null ? "the datasheets' values" : `calibration ${name}`);
  return ({ report }) => {
    report({ message: 'Loading the table.' });
    const finished = change().then(({ from, to }) => ({
      succeeded: true,
      message: `Switched from ${label(from)} to ${label(to)}.`,
    }));
    return { finished };
  };
}

export function rollbackTask(station: Station): Task {
  if (station.controller.state.calibration === null) {
    throw new Refusal('no_calibration', 'There is no active calibration to roll back.');
  }
  return switchTask(() => rollBackStation(station));
}

export function activationTask(station: Station, name: string): Task {
  findCalibration(station, name);
  return switchTask(async () => {
    const from = station.controller.state.calibration;
    useCalibration(station, name);
    await station.reloadCalibration();
    return { from, to: name };
  });
}
