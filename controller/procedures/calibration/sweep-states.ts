import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../sim/base/input-error.js';
import type { Reflection } from '../../../sim/calibration/reflection.js';
import { compareRepeat } from '../../../sim/calibration/reflection.js';
import { type BiasState, OPENING_SWEEPS } from '../../../sim/calibration/states.js';
import { packSweeps, rms } from '../../../sim/calibration/sweep-block.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { callListener } from '../../config/host/listeners.js';
import type { Plan } from '../../planning/plan.js';
import type { Analyser } from '../../station/analyser/analyser.js';
import { reflectionToTouchstone } from '../../station/analyser/measurement.js';
import { whileHolding } from '../../station/analyser/while-holding.js';
import { parkOnAbort } from '../../station/state/park-on-abort.js';
import { Refusal } from '../../station/state/refusal.js';
import type { Station } from '../../station/station.js';
import type { Fitter, Taken } from './fitter.js';
import { requestFor } from './plan.js';
import { readStateList, type StateList, writeStateList } from './state-list.js';
import { findSweepFiles, readSweep } from './sweep-files.js';

/** Saved sweeps are used only if one of them, taken again, has drifted by less than this share of its size. */
const MAX_RESUMED_DRIFT = 0.02;
/** A saved state holds the bias that its sources gave, so it lies a rounding from the planned one. */
const SAME_BIAS_V = 0.02;

export interface SweepOptions {
  /** Where each sweep is saved as it is taken. */
  readonly folder: string;
  readonly by: string;
  readonly fitter: Fitter;
  readonly restart?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: OnProgress;
}

/** The list, with the bias that the sources confirmed, and a reading for each of its states. */
export interface SweptStates {
  readonly list: StateList;
  readonly readings: readonly Reflection[];
}

function isSamePlan(saved: StateList, planned: StateList): boolean {
  const settings = ({ analyser, band, points, states }: StateList): string =>
    JSON.stringify([analyser, band.lowHz, band.highHz, points, states.map(({ probe }) => probe?.channels)]);
  const sameBias = ({ bias }: BiasState, index: number): boolean =>
    Object.keys(bias).every((group) => Math.abs(bias[group] - saved.states[index].bias[group]) < SAME_BIAS_V);
  return settings(saved) === settings(planned) && planned.states.every(sameBias);
}

/** What an interrupted run of the same plan left. Anything else in the folder, damaged files included, is of no use. */
function savedSweeps({ rig, identities }: Station, planned: StateList, folder: string): Taken[] {
  const taken: Taken[] = [];
  try {
    const saved = readStateList(folder, rig, identities);
    if (!isSamePlan(saved, planned)) return [];
    for (const [index, path] of findSweepFiles(folder, saved.states).entries()) {
      const reading = path && readSweep(path, saved.band);
      if (!reading || reading.re.length !== saved.points) break;
      taken.push({ state: saved.states[index], reading });
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return taken;
}

/** A probed group's mean is no channel's bias, so a probe keeps the values that were asked for. */
function asApplied(state: BiasState, { tuning }: Plan): BiasState {
  if (state.probe) return state;
  return { ...state, bias: Object.fromEntries(Object.keys(state.bias).map((name) => [name, tuning[name].diodeV])) };
}

/**
 * Sweeps every state of `planned` that is not yet saved, checking the bias chains before each higher stage. Then parks,
 * unless another request has taken the array.
 */
export async function sweepStates(
  station: Station,
  analyser: Analyser,
  planned: StateList,
  { folder, by, fitter, restart, signal, onProgress }: SweepOptions,
): Promise<SweptStates> {
  const { controller } = station;
  const sweeps = planned.states.length;
  let taken = restart ? [] : savedSweeps(station, planned, folder);
  let held: Plan | undefined;
  const tell = (message: string): void =>
    callListener(onProgress, progressAt('sweeping', { swept: taken.length, sweeps }, message));
  const listSoFar = (): StateList => ({ ...planned, states: planned.states.map((each, i) => taken[i]?.state ?? each) });
  const take = async (state: BiasState): Promise<Taken> => {
    held = await parkOnAbort(controller, () => controller.setBias(requestFor(state), by), { by, signal });
    if (controller.state.plan !== held) throw new Refusal('bias_moved', 'Another request took the array.');
    const { raw } = await analyser.measure({ band: planned.band, signal });
    return { state: asApplied(state, held), reading: raw };
  };

  try {
    if (taken.length > 0) {
      // The first state is too near 0 V to show that bias still arrives, and a higher stage is not yet cleared.
      const low = Math.min(taken.length, OPENING_SWEEPS) - 1;
      const { reading } = await take(planned.states[low]);
      const isSteady =
        compareRepeat(taken[low].reading, reading).drift < MAX_RESUMED_DRIFT * rms(packSweeps([reading]));
      if (!isSteady) taken = [];
      tell(isSteady ? `Resuming with ${taken.length} saved sweeps.` : 'The bench has changed, so the saved sweeps go.');
    }
    if (taken.length === 0) rmSync(folder, { recursive: true, force: true });
    const origin = `${planned.simulated ? 'Simulated, not measured' : 'Measured'}: ${planned.analyser}, at broadside.`;
    for (const state of planned.states.slice(taken.length)) {
      if (fitter.needsCheck(state)) await whileHolding(controller, () => fitter.clear(state, taken), signal);
      const next = await take(state);
      taken.push(next);
      writeStateList(folder, listSoFar());
      writeAtomically(join(folder, `${state.name}.s1p`), reflectionToTouchstone(next.reading, [origin]));
      tell(`Swept ${state.name}${state.probe ? `, a probe of ${state.probe.channels.join(', ')}` : ''}.`);
    }
    return { list: listSoFar(), readings: taken.map(({ reading }) => reading) };
  } finally {
    if (controller.state.plan === held) await controller.park(by).catch(() => undefined);
  }
}

/** Each sweep is one step, and so are the fit and the table. */
export interface CalibrationProgress {
  readonly stage: 'sweeping' | 'fitting' | 'building';
  readonly done: number;
  readonly total: number;
  readonly message: string;
}

/** Told of each step of a calibration. */
export type OnProgress = (progress: CalibrationProgress) => void;

/** @param swept How many of the sweeps are in hand. */
export function progressAt(
  stage: CalibrationProgress['stage'],
  { swept, sweeps }: { swept: number; sweeps: number },
  message: string,
): CalibrationProgress {
  return { stage, done: stage === 'building' ? swept + 1 : swept, total: sweeps + 2, message };
}
