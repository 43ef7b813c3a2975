import { existsSync, readdirSync } from 'node:fs';
import { InputError, messageOf, quote } from '../../../sim/base/input-error.js';
import { suggestName } from '../../../sim/base/spelling.js';
import {
  calibrationPath,
  loadCalibration,
  readHistory,
  whySetAside,
  writeHistory,
} from '../../config/calibration/active.js';
import { calibrationFolder, rigFingerprint } from '../../config/calibration/identity.js';
import { type InstrumentIdentities, instrumentChange } from '../../config/calibration/instruments.js';
import { type Calibration, calibrationName, readCalibration } from '../../config/calibration/record.js';
import type { Rig } from '../../config/rig/rig.js';
import { Refusal } from '../../station/state/refusal.js';

/** A rig and where its calibrations are kept. A `Station` is one. */
export interface CalibrationSite {
  readonly rig: Rig;
  readonly dataDir: string;
  /** Absent where no source is connected. */
  readonly identities?: InstrumentIdentities;
}

/** A stored calibration, in brief. */
export interface CalibrationEntry extends Pick<Calibration, 'name' | 'createdAt' | 'by' | 'analyser' | 'simulated'> {
  readonly misfit: number;
  /** Predicted, over the cone. */
  readonly worstVswr: number;
  /** False once the rig's design, wiring, array or instruments have changed. */
  readonly fitsRig: boolean;
}

/** The stored calibrations of a rig, and the name of the active one. */
export interface CalibrationList {
  readonly active: string | null;
  /** Newest first. */
  readonly calibrations: CalibrationEntry[];
  /** Why each file that is not listed could not be read. */
  readonly problems: string[];
}

/** The active calibration before and after a change; null is the nominal design. */
export interface CalibrationChange {
  readonly from: string | null;
  /** Null for none: the datasheet's diodes. */
  readonly to: string | null;
}

function storedNames({ rig, dataDir }: CalibrationSite): string[] {
  const folder = calibrationFolder(dataDir, rig);
  const stems = (existsSync(folder) ? readdirSync(folder) : []).flatMap((file) => /^(.+)\.json$/.exec(file)?.[1] ?? []);
  return stems.filter((stem) => calibrationName.safeParse(stem).success);
}

/** Unlike `activeCalibration`, this works when the calibration's file is damaged. */
export function activeName({ rig, dataDir, identities }: CalibrationSite): string | null {
  return readHistory(dataDir, rig).findLast((entry) => !whySetAside(dataDir, rig, entry, identities))?.name ?? null;
}

function requireStored(bench: CalibrationSite, name: string): void {
  const names = storedNames(bench);
  if (names.includes(name)) return;
  const advice = names.length > 0 ? suggestName(name, names) : 'Run "tcda calibrate".';
  throw new InputError(`Rig ${quote(bench.rig.name)} has no calibration ${quote(name)}. ${advice}`, 'not_found');
}

/** `wanted` if it is fit and free; without it, a name from the time in UTC. */
export function freshName(bench: CalibrationSite, wanted?: string): string {
  const taken = new Set(storedNames(bench).map((name) => name.toLowerCase()));
  if (wanted === undefined) {
    const stem = `cal-${new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-')}`;
    let name = stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem}-${copy}`;
    return name;
  }
  const problem = calibrationName.safeParse(wanted).error?.issues[0].message;
  if (problem) throw new InputError(`The name ${quote(wanted)} cannot be used: it ${problem}`);
  if (taken.has(wanted.toLowerCase())) throw new InputError(`There is already a calibration ${quote(wanted)}.`);
  return wanted;
}

/** A rig's stored calibrations. A file that cannot be read is listed under `problems`. */
export function listCalibrations(bench: CalibrationSite): CalibrationList {
  const fingerprint = rigFingerprint(bench.rig);
  const problems: string[] = [];
  const calibrations = storedNames(bench).flatMap((name) => {
    try {
      const record = readCalibration(calibrationPath(bench.dataDir, bench.rig, name));
      const { createdAt, by, analyser, simulated, fit, predicted } = record;
      const figures = { misfit: fit.misfit, worstVswr: predicted.worstVswr };
      const fitsRig = record.fingerprint === fingerprint && !instrumentChange(record, bench.rig, bench.identities);
      return { name, createdAt, by, analyser, simulated, ...figures, fitsRig };
    } catch (error) {
      problems.push(messageOf(error));
      return [];
    }
  });
  calibrations.sort((a, b) => b.createdAt.localeCompare(a.createdAt));
  return { active: activeName(bench), calibrations, problems };
}

/** A stored calibration; by default the active one. */
export function findCalibration(bench: CalibrationSite, name = activeName(bench)): Calibration {
  if (name === null) {
    throw new InputError(`Rig ${quote(bench.rig.name)} has no active calibration. Run "tcda calibrate".`, 'not_found');
  }
  requireStored(bench, name);
  return readCalibration(calibrationPath(bench.dataDir, bench.rig, name));
}

/** Makes a stored calibration the active one. A running station takes it up at `reloadCalibration`. */
export function useCalibration(bench: CalibrationSite, name: string): CalibrationChange {
  const { rig, dataDir } = bench;
  requireStored(bench, name);
  const { fingerprint } = loadCalibration(dataDir, rig, name, bench.identities).record;
  const from = activeName(bench);
  if (from !== name) writeHistory(dataDir, rig, [...readHistory(dataDir, rig), { name, fingerprint }]);
  return { from, to: name };
}

function isUsable({ rig, dataDir }: CalibrationSite, name: string): boolean {
  try {
    loadCalibration(dataDir, rig, name);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * Returns to the last usable calibration that was in force before the active one, or to none. No file is deleted.
 * A running station takes it up at `reloadCalibration`.
 */
export function rollBackCalibration(bench: CalibrationSite): CalibrationChange {
  const { rig, dataDir } = bench;
  const history = readHistory(dataDir, rig);
  const own = history.filter((entry) => !whySetAside(dataDir, rig, entry, bench.identities));
  const undone = own.at(-1);
  if (!undone) throw new Refusal('no_calibration', `Rig ${quote(rig.name)} has no active calibration to roll back.`);
  const kept = own.slice(0, own.slice(0, -1).findLastIndex(({ name }) => isUsable(bench, name)) + 1);
  const remaining = history.filter((entry) => !own.includes(entry) || kept.includes(entry));
  writeHistory(dataDir, rig, remaining);
  return { from: undone.name, to: kept.at(-1)?.name ?? null };
}
