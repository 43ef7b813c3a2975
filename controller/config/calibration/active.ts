import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf, quote } from '../../../sim/base/input-error.js';
import { correctDesign } from '../../../sim/calibration/correction.js';
import type { Design } from '../../../sim/model/design.js';
import { commandRange } from '../../../sim/model/group.js';
import { readDocument } from '../files/document.js';
import { formatVersion } from '../files/schemas.js';
import { writeAtomically } from '../files/write-atomically.js';
import type { Rig } from '../rig/rig.js';
import { calibrationFolder, rigFingerprint } from './identity.js';
import { type InstrumentIdentities, instrumentChange, instrumentDoubt } from './instruments.js';
import { type Calibration, calibrationName, readCalibration } from './record.js';

const historySchema = z.strictObject({
  formatVersion: formatVersion(),
  activated: z.array(z.strictObject({ name: calibrationName, fingerprint: z.string() })),
});

/** Calibrations in the order they were put in force. The last one that fits the rig is active. */
export type CalibrationHistory = z.output<typeof historySchema>['activated'];

export interface ActiveCalibration {
  readonly name: string;
  /** The rig's design, with the calibration's corrections. */
  readonly design: Design;
  readonly record: Calibration;
}

/** No calibration can have this name. */
const HISTORY_FILE = 'in.force.json';

export function readHistory(dataDir: string, rig: Rig): CalibrationHistory {
  const path = join(calibrationFolder(dataDir, rig), HISTORY_FILE);
  try {
    return existsSync(path) ? readDocument(path, historySchema).value.activated : [];
  } catch (error) {
    const advice = 'That file says which calibration is active. Delete it, then run "tcda calibrate use NAME".';
    throw new InputError(`${messageOf(error)}\n${advice}`, 'bad_calibration');
  }
}

export function writeHistory(dataDir: string, rig: Rig, activated: CalibrationHistory): void {
  const path = join(calibrationFolder(dataDir, rig), HISTORY_FILE);
  writeAtomically(path, `${JSON.stringify({ formatVersion: 1, activated }, null, 2)}\n`);
}

export function calibrationPath(dataDir: string, rig: Rig, name: string): string {
  return join(calibrationFolder(dataDir, rig), `${name}.json`);
}

/** Reads a stored calibration and applies it, refusing one that was made on anything else. */
export function loadCalibration(
  dataDir: string,
  rig: Rig,
  name: string,
  identities?: InstrumentIdentities,
): ActiveCalibration {
  const path = calibrationPath(dataDir, rig, name);
  const record = readCalibration(path);
  if (record.fingerprint !== rigFingerprint(rig)) {
    throw new InputError(`${path}: it was made with another design, wiring or array than rig ${quote(rig.name)} has.`);
  }
  const change = instrumentChange(record, rig, identities);
  if (change) throw new InputError(`${path}: ${change}.`);
  const design = correctDesign(rig.design, record.groups);
  const squeezed = design.groups.find((group) => commandRange(group).minV >= commandRange(group).maxV);
  if (squeezed) throw new InputError(`${path}: it leaves group ${quote(squeezed.name)} no usable range.`);
  return { name, design, record };
}

/** Why an entry of the history is not for this bench. A damaged file is taken to be, so that it is reported. */
export function whySetAside(
  dataDir: string,
  rig: Rig,
  { name, fingerprint }: CalibrationHistory[number],
  identities?: InstrumentIdentities,
): string | undefined {
  if (fingerprint !== rigFingerprint(rig)) return 'it was made with another design, wiring or array';
  try {
    return instrumentChange(readCalibration(calibrationPath(dataDir, rig, name)), rig, identities);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/**
 * The calibration in force for a rig, if it has one.
 * @param onNotice Told when the rig or its instruments have changed since its last calibration, or may have.
 * @param identities What the sources call themselves. Without them, only drivers and kinds of port are compared.
 */
export function activeCalibration(
  dataDir: string,
  rig: Rig,
  onNotice?: (message: string) => void,
  identities?: InstrumentIdentities,
): ActiveCalibration | undefined {
  const history = readHistory(dataDir, rig);
  const last = history.at(-1);
  if (!last) return undefined;
  const tell = (name: string, text: string): void =>
    onNotice?.(`Calibration ${name} of rig ${quote(rig.name)} ${text}.`);
  const entry = history.findLast((each) => !whySetAside(dataDir, rig, each, identities));
  const newest = history.findLast(({ fingerprint }) => fingerprint === rigFingerprint(rig)) ?? last;
  if (newest !== entry) {
    const next = entry ? `Calibration ${entry.name} applies` : 'Run "tcda calibrate" again';
    tell(newest.name, `is not in use: ${whySetAside(dataDir, rig, newest, identities)}. ${next}`);
  }
  if (!entry) return undefined;
  try {
    const active = loadCalibration(dataDir, rig, entry.name, identities);
    const doubt = instrumentDoubt(active.record, rig);
    if (doubt) tell(entry.name, `is in use, but ${doubt}`);
    return active;
  } catch (error) {
    const advice = 'The active calibration cannot be used. "tcda calibrate rollback" returns to the one before it.';
    throw new InputError(`${messageOf(error)}\n${advice}`, 'bad_calibration');
  }
}
