import { InputError, quote } from '../../../sim/base/input-error.js';
import { correctDesign } from '../../../sim/calibration/correction.js';
import { activeCalibration, calibrationPath } from '../../config/calibration/active.js';
import { tapKey } from '../../config/calibration/identity.js';
import { type Instruments, instrumentsOf, isRehearsal } from '../../config/calibration/instruments.js';
import { CALIBRATION_FORMAT, type Calibration } from '../../config/calibration/record.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { callListener } from '../../config/host/listeners.js';
import { obtainTable } from '../../planning/table/obtain.js';
import { analyserOf } from '../../station/analyser/instrument.js';
import { type CalibrationSite, freshName, useCalibration } from './catalogue.js';
import type { Fitter, FitterOptions } from './fitter.js';
import { unseenChannels } from './plan.js';
import type { SweptStates } from './sweep-states.js';
import { type CalibrationProgress, type OnProgress, progressAt } from './sweep-states.js';

export { FitRefusal } from './fitter.js';

export const MISFIT_RANGE = [0.001, 0.5] as const;

/** How a calibration is named and followed, beside what its fit must reach. */
export interface FitOptions extends FitterOptions {
  /** Default: `cal-`, then the date and time in UTC. */
  readonly name?: string;
  /** Who asked, for the record and the run log. */
  readonly by?: string;
  readonly onProgress?: OnProgress;
}

/** Refuses, before any sweep, the options that would fail after the last one. */
export function checkFitOptions(bench: CalibrationSite, { name, maxMisfit }: FitOptions): void {
  freshName(bench, name);
  const [least, most] = MISFIT_RANGE;
  if (maxMisfit === undefined || (maxMisfit >= least && maxMisfit <= most)) return;
  throw new InputError(`The misfit limit is from ${least} to ${most}; got ${quote(maxMisfit)}.`, 'out_of_range');
}

/** What the calibration could not check. */
function benchWarnings({ rig }: CalibrationSite, { sources }: Instruments): string[] {
  const unseen = unseenChannels(rig).join(', ');
  const unasked = sources.filter(({ connection, identity }) => connection !== 'simulated' && identity === null);
  return [
    ...(unseen ? [`The analyser does not see ${unseen}, so their chains are not checked. Count their diodes.`] : []),
    ...unasked.map(({ name }) => `Source ${quote(name)} was not asked who it is, so a change of it will go unnoticed.`),
  ];
}

/** Fits the sweeps, builds the table, stores the calibration, and only then makes it the active one. */
export async function conclude(
  bench: CalibrationSite,
  { list, readings }: SweptStates,
  fitter: Fitter,
  options: FitOptions,
): Promise<Calibration> {
  const { rig, dataDir } = bench;
  const { by = 'script', signal, onProgress } = options;
  const count = { swept: readings.length, sweeps: readings.length };
  const tell = (stage: CalibrationProgress['stage'], text: string): void =>
    callListener(onProgress, progressAt(stage, count, text));
  const tap = analyserOf(rig);
  const previous = activeCalibration(dataDir, rig, undefined, bench.identities);

  tell('fitting', 'Fitting the diodes and the fixture.');
  const solved = await fitter.solve(list.states.map((state, index) => ({ state, reading: readings[index] })));

  tell('building', 'Building the table for all angles.');
  const { fixture, ...findings } = solved;
  await obtainTable(correctDesign(rig.design, solved.groups), {
    dataDir,
    signal,
    onNotice: (text) => tell('building', text),
  }).catch((error: unknown) => {
    if (!(error instanceof InputError && error.code === 'no_room')) throw error;
    const lead = 'With the diodes as fitted, the stated power is too high, so the calibration was not stored.';
    const advice = 'Lower the power and calibrate again: the sweeps are kept. Do not transmit at the stated power.';
    throw new InputError(`${lead} ${error.message} ${advice}`, error.code);
  });
  signal?.throwIfAborted();

  const { frequencyHz } = readings[0];
  const { instruments = instrumentsOf(rig, tap, null) } = list;
  const record: Calibration = {
    format: CALIBRATION_FORMAT,
    formatVersion: 2,
    name: freshName(bench, options.name),
    createdAt: new Date().toISOString(),
    by,
    rig: rig.name,
    design: rig.design.name,
    fingerprint: list.fingerprint,
    simulated: isRehearsal(list),
    analyser: list.analyser,
    instruments,
    band: { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] },
    sweepCount: readings.length,
    fixtures: { ...previous?.record.fixtures, [tapKey(tap)]: fixture },
    ...findings,
    warnings: [...findings.warnings, ...benchWarnings(bench, instruments)],
  };
  writeAtomically(calibrationPath(dataDir, rig, record.name), `${JSON.stringify(record, null, 2)}\n`);
  useCalibration(bench, record.name);
  return record;
}
