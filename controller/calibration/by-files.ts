import { existsSync, readdirSync, statSync } from 'node:fs';
import type { Band } from '../../sim/band.js';
import type { BiasState } from '../../sim/calibration/states.js';
import { InputError } from '../../sim/input-error.js';
import { analyserOf } from '../analyser/instrument.js';
import { whileHolding } from '../analyser/while-holding.js';
import type { Station } from '../station.js';
import { activeCalibration } from './active.js';
import type { Bench } from './catalogue.js';
import { checkFitOptions, conclude, type FitOptions } from './conclude.js';
import { bandFor, requestFor } from './plan.js';
import type { Calibration } from './record.js';
import { planStateList, readStateList, type StateList, writeStateList, writeStateTable } from './state-list.js';
import { findSweepFiles, readSweeps } from './sweep-files.js';

/** Starts a calibration with an analyser that has no driver: a folder that lists the bias for each sweep. */
export function writeBiasStates({ rig, dataDir }: Bench, folder: string, band?: Band | string): StateList {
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
export function statesToTake({ rig }: Bench, folder: string, from = 1): BiasState[] {
  const { states } = readStateList(folder, rig);
  if (from > states.length) throw new InputError(`${folder} lists ${states.length} states, not ${from}.`);
  const files = findSweepFiles(folder, states);
  return states.filter((_, index) => index + 1 >= from && !files[index]);
}

/**
 * Sets each state in turn, and holds it until `sweep` resolves. Rejects with a `Refusal` if the bias did not hold for
 * that long. The array is left at the last state.
 */
export async function holdStates(
  { controller }: Station,
  states: readonly BiasState[],
  sweep: (state: BiasState, signal: AbortSignal) => Promise<void>,
  { by, signal }: { by?: string; signal?: AbortSignal } = {},
): Promise<void> {
  for (const state of states) {
    signal?.throwIfAborted();
    await controller.setBias(requestFor(state), by);
    await whileHolding(controller, (_, whileHeld) => sweep(state, whileHeld), signal);
  }
}

/** Like `calibrate`, from a folder with a Touchstone file for each of its states. It opens no device. */
export async function calibrateFromFiles(bench: Bench, folder: string, options: FitOptions = {}): Promise<Calibration> {
  checkFitOptions(bench, options);
  const list = readStateList(folder, bench.rig);
  const readings = readSweeps(folder, list.states, bandFor(bench.rig, list.band), analyserOf(bench.rig).testPort);
  return conclude(bench, { list, readings }, options);
}
