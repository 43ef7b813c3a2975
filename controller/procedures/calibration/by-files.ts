import { existsSync, readdirSync, statSync } from 'node:fs';
import { InputError } from '../../../sim/base/input-error.js';
import type { Reflection } from '../../../sim/calibration/reflection.js';
import { type BiasState, OPENING_SWEEPS, topOfStage } from '../../../sim/calibration/states.js';
import { percent } from '../../../sim/calibration/verdict.js';
import type { Band } from '../../../sim/scan/band.js';
import { activeCalibration } from '../../config/calibration/active.js';
import type { Calibration } from '../../config/calibration/record.js';
import { callListener } from '../../config/host/listeners.js';
import { analyserOf } from '../../station/analyser/instrument.js';
import { whileHolding } from '../../station/analyser/while-holding.js';
import { parkOnAbort } from '../../station/state/park-on-abort.js';
import type { Station } from '../../station/station.js';
import type { CalibrationSite } from './catalogue.js';
import { checkFitOptions, conclude, type FitOptions } from './conclude.js';
import { type Fitter, type FitterOptions, type Taken, withFitter } from './fitter.js';
import { bandFor, requestFor } from './plan.js';
import {
  planStateList,
  readStateList,
  type StateList,
  withInstruments,
  writeStateList,
  writeStateTable,
} from './state-list.js';
import { findSweepFiles, readSweeps } from './sweep-files.js';

/** Starts a calibration with an analyser that has no driver: a folder that lists the bias for each sweep. */
export function writeBiasStates({ rig, dataDir }: CalibrationSite, folder: string, band?: Band | string): StateList {
  const design = activeCalibration(dataDir, rig)?.design ?? rig.design;
  const list = planStateList(rig, design, bandFor(rig, band), 'Touchstone files');
  if (existsSync(folder) && !(statSync(folder).isDirectory() && readdirSync(folder).length === 0)) {
    throw new InputError(`${folder} is in use. Name a new or empty folder, so that old sweeps cannot pass for new.`);
  }
  writeStateTable(folder, list, rig);
  writeStateList(folder, list);
  return list;
}

/** The folder's states, from number `from` on, that have no sweep in it yet. */
export function statesToTake({ rig }: CalibrationSite, folder: string, from = 1): BiasState[] {
  const { states } = readStateList(folder, rig);
  if (from > states.length) throw new InputError(`${folder} lists ${states.length} states, not ${from}.`);
  const files = findSweepFiles(folder, states);
  return states.filter((_, index) => index + 1 >= from && !files[index]);
}

/** The folder's sweeps of the states before `next`, if it holds them all and they can tell anything of a chain. */
function sweepsBefore({ rig }: CalibrationSite, folder: string, list: StateList, next: BiasState): Taken[] | undefined {
  const states = list.states.slice(
    0,
    list.states.findIndex(({ name }) => name === next.name),
  );
  if (states.length < OPENING_SWEEPS || findSweepFiles(folder, states).includes(undefined)) return undefined;
  const readings = readSweeps(folder, states, bandFor(rig, list.band), analyserOf(rig).testPort);
  return states.map((state, index) => ({ state, reading: readings[index] }));
}

export interface HoldOptions extends FitterOptions {
  readonly by?: string;
  /** Where the sweeps are saved. It is tied to the station's instruments, and checked before each higher stage. */
  readonly folder?: string;
  /** Told before the bias goes to a stage that the folder's sweeps are too few to clear. */
  readonly onUnchecked?: (message: string) => void;
}

/**
 * Sets each state in turn, and holds it until `sweep` resolves. Rejects with a `Refusal` if the bias did not hold for
 * that long, or if the sweeps so far show a wrong bias chain. The array is left at the last state that was set.
 */
export async function holdStates(
  station: Station,
  states: readonly BiasState[],
  sweep: (state: BiasState, signal: AbortSignal) => Promise<void>,
  options: HoldOptions = {},
): Promise<void> {
  const { controller, rig, identities } = station;
  const { by, signal, folder, onUnchecked } = options;
  const list = folder && withInstruments(readStateList(folder, rig, identities), rig, null, identities);
  if (list) writeStateList(folder, list);
  await withFitter(station, options, async (fitter) => {
    let warnedStage = 0;
    for (const state of states) {
      if (list && fitter.needsCheck(state)) {
        const taken = sweepsBefore(station, folder, list, state);
        const stage = fitter.stageOf(state);
        if (taken) await fitter.clear(state, taken);
        else if (stage > warnedStage) {
          warnedStage = stage;
          const rise = `From ${state.name} the bias goes up to ${percent(topOfStage(stage))} of the diodes' range`;
          callListener(onUnchecked, `${rise}. The bias chains are NOT checked, since ${folder} lacks earlier sweeps.`);
        }
      }
      await parkOnAbort(controller, () => controller.setBias(requestFor(state), by), { by, signal });
      await whileHolding(controller, (_, whileHeld) => sweep(state, whileHeld), signal);
    }
  });
}

/** For a folder whose sweeps end early: checks the chains, and says how far the bias may go next. */
async function clearNext(bench: CalibrationSite, folder: string, list: StateList, fitter: Fitter): Promise<string> {
  const next = list.states[findSweepFiles(folder, list.states).indexOf(undefined)];
  const taken = next && fitter.needsCheck(next) && sweepsBefore(bench, folder, list, next);
  if (!taken) return '';
  await fitter.clear(next, taken);
  const rest = list.states.slice(taken.length);
  const higher = rest.find((state) => fitter.needsCheck(state));
  return `\nThe sweeps so far show no wrong bias chain. Go on${higher ? `, and run this again before ${higher.name}` : ''}.`;
}

/** Like `calibrate`, from a folder with a Touchstone file for each of its states. It opens no device. */
export async function calibrateFromFiles(
  bench: CalibrationSite,
  folder: string,
  options: FitOptions = {},
): Promise<Calibration> {
  checkFitOptions(bench, options);
  const { rig, identities } = bench;
  const list = readStateList(folder, rig, identities);
  return withFitter(bench, options, async (fitter) => {
    const advice = await clearNext(bench, folder, list, fitter);
    let readings: Reflection[];
    try {
      readings = readSweeps(folder, list.states, bandFor(rig, list.band), analyserOf(rig).testPort);
    } catch (error) {
      throw advice && error instanceof InputError ? new InputError(`${error.message}${advice}`, error.code) : error;
    }
    return conclude(bench, { list, readings }, fitter, options);
  });
}
