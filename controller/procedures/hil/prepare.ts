import { existsSync, mkdirSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { ARRAY_FAULTS, type SimulationSettings } from '../../../hal/simulated/settings.js';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { fileError } from '../../config/files/file-error.js';
import { loadRig } from '../../config/rig/load.js';
import { backendOf, type Rig } from '../../config/rig/rig.js';
import { casesOf } from './cases.js';
import { EXAMPLE_PLAN, type HilPlan, readHilPlan } from './plan.js';

export interface HilFlags {
  readonly rig?: string;
  readonly design?: string;
  readonly power?: number;
  readonly emulate?: boolean;
  readonly out?: string;
  /** Each is CHANNEL:FAULT. */
  readonly inject?: readonly string[];
}

function standingFault(given: string, rig: Rig): SimulationSettings['faults'][number] {
  if (backendOf(rig) === 'hardware')
    throw new InputError('--inject needs a simulated or emulated rig. Add --emulate to rehearse this one.');
  const cut = given.lastIndexOf(':');
  const fault = matchName(given.slice(cut + 1), ARRAY_FAULTS);
  if (cut < 0 || !fault) {
    throw new InputError(`--inject takes CHANNEL:FAULT, with one of ${ARRAY_FAULTS.join(', ')}; got ${quote(given)}.`);
  }
  const [wanted, names] = [given.slice(0, cut), rig.channels.map(({ name }) => name)];
  const channel = matchName(wanted, names);
  if (!channel)
    throw new InputError(`--inject: the rig has no channel ${quote(wanted)}. ${suggestName(wanted, names)}`);
  return { channel, fault };
}

/** Whether a plan's name stands for the bundled example. */
export function isExample(given: string): boolean {
  return given === 'example' && !existsSync(given);
}

/** Makes the folder for a run's reports. */
export function makeOutDir(outDir = join('hil-results', new Date().toISOString().replaceAll(':', '-'))): string {
  try {
    mkdirSync(outDir, { recursive: true });
  } catch (error) {
    throw fileError(error, 'write', outDir);
  }
  return outDir;
}

/** Reads a plan and its rig, checks one against the other, and makes the folder for the reports. Opens no device. */
export async function prepareHil(given: string, flags: HilFlags): Promise<{ plan: HilPlan; rig: Rig; outDir: string }> {
  const path = isExample(given) ? EXAMPLE_PLAN : given;
  const plan = readHilPlan(path);
  const ownRig = plan.rig === undefined || isAbsolute(plan.rig) ? plan.rig : join(dirname(path), plan.rig);
  const loaded = await loadRig(flags.rig ?? ownRig, {
    design: flags.design,
    emulate: flags.emulate,
    powerDbm: flags.power,
  });
  const faults = [...loaded.simulation.faults, ...(flags.inject ?? []).map((fault) => standingFault(fault, loaded))];
  const rig = { ...loaded, simulation: { ...loaded.simulation, faults } };
  casesOf(plan, rig);
  return { plan, rig, outDir: makeOutDir(flags.out) };
}
