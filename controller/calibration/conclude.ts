import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { correctDesign } from '../../sim/calibration/correction.js';
import type { Accepted, CalibrationProblem } from '../../sim/calibration/solve.js';
import type { Objection } from '../../sim/calibration/verdict.js';
import { InputError, quote } from '../../sim/input-error.js';
import { analyserOf } from '../analyser/instrument.js';
import { writeAtomically } from '../files/write-atomically.js';
import { packagePath } from '../package-path.js';
import { Refusal } from '../refusal.js';
import { obtainTable } from '../table/obtain.js';
import { activeCalibration, calibrationPath } from './active.js';
import { type Bench, freshName, useCalibration } from './catalogue.js';
import { tapKey } from './identity.js';
import { type CalibrationProgress, type OnProgress, progressAt } from './progress.js';
import { CALIBRATION_FORMAT, type Calibration } from './record.js';
import type { Swept } from './sweep-states.js';

export const MISFIT_RANGE = [0.001, 0.5] as const;

export interface FitOptions {
  /** Default: `cal-`, then the date and time in UTC. */
  readonly name?: string;
  /** Who asked, for the record and the run log. */
  readonly by?: string;
  /** The share of the response to bias that the model may leave unexplained. Default 0.1. */
  readonly maxMisfit?: number;
  /** Rejects with its reason, and leaves the previous calibration in force. */
  readonly signal?: AbortSignal;
  readonly onProgress?: OnProgress;
}

/** The sweeps were taken, but the fit is not good enough to use. `code` says why. */
export class FitRefusal extends Refusal {}

/** Refuses, before any sweep, the options that would fail after the last one. */
export function checkFitOptions(bench: Bench, { name, maxMisfit }: FitOptions): void {
  freshName(bench, name);
  const [least, most] = MISFIT_RANGE;
  if (maxMisfit === undefined || (maxMisfit >= least && maxMisfit <= most)) return;
  throw new InputError(`The misfit limit is from ${least} to ${most}; got ${quote(maxMisfit)}.`, 'out_of_range');
}

/** On a thread of its own, so that it cannot hold up a stop. */
async function solveAside(problem: CalibrationProblem, signal?: AbortSignal): Promise<Accepted | Objection> {
  signal?.throwIfAborted();
  const script = packagePath('dist', 'controller', 'calibration', 'fit-worker.js');
  const worker = new Worker(script, { workerData: problem, execArgv: [] });
  try {
    return (await once(worker, 'message', { signal }))[0];
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    await worker.terminate();
  }
}

/** Fits the sweeps, builds the table, stores the calibration, and only then makes it the active one. */
export async function conclude(bench: Bench, { list, readings }: Swept, options: FitOptions): Promise<Calibration> {
  const { rig, dataDir } = bench;
  const { by = 'script', maxMisfit, signal, onProgress } = options;
  const count = { swept: readings.length, sweeps: readings.length };
  const tell = (stage: CalibrationProgress['stage'], text: string): void =>
    onProgress?.(progressAt(stage, count, text));
  const tap = analyserOf(rig);
  const previous = activeCalibration(dataDir, rig);

  tell('fitting', 'Fitting the diodes and the fixture.');
  const problem = { design: rig.design, polarisation: tap.polarisation, statedFixture: tap.fixture, maxMisfit };
  const solved = await solveAside({ ...problem, states: list.states, readings, kept: previous?.record.groups }, signal);
  if ('code' in solved) {
    const stays = previous ? `Calibration ${previous.name} stays in force.` : 'The rig stays uncalibrated.';
    throw new FitRefusal(solved.code, `The calibration is refused. ${solved.message} ${stays}`);
  }

  tell('building', 'Building the table for all angles.');
  const { fixture, ...findings } = solved;
  await obtainTable(correctDesign(rig.design, solved.groups), {
    dataDir,
    signal,
    onNotice: (text) => tell('building', text),
  });
  signal?.throwIfAborted();

  const { frequencyHz } = readings[0];
  const record: Calibration = {
    format: CALIBRATION_FORMAT,
    formatVersion: 1,
    name: freshName(bench, options.name),
    createdAt: new Date().toISOString(),
    by,
    rig: rig.name,
    design: rig.design.name,
    fingerprint: list.fingerprint,
    simulated: list.simulated,
    analyser: list.analyser,
    band: { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] },
    sweepCount: readings.length,
    fixtures: { ...previous?.record.fixtures, [tapKey(tap)]: fixture },
    ...findings,
  };
  writeAtomically(calibrationPath(dataDir, rig, record.name), `${JSON.stringify(record, null, 2)}\n`);
  useCalibration(bench, record.name);
  return record;
}
