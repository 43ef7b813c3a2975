import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { type BiasState, MAX_SWEEPS } from '../../../sim/calibration/states.js';
import { formatCsv } from '../../../sim/formats/csv-writer.js';
import type { Design } from '../../../sim/model/design.js';
import type { Band } from '../../../sim/scan/band.js';
import { rigFingerprint } from '../../config/calibration/identity.js';
import {
  type InstrumentIdentities,
  instrumentChange,
  instrumentsOf,
  instrumentsSchema,
  isRehearsal,
} from '../../config/calibration/instruments.js';
import { readDocument } from '../../config/files/document.js';
import { formatVersion } from '../../config/files/schemas.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { sourceLevel } from '../../config/rig/channel.js';
import { backendOf, type Rig } from '../../config/rig/rig.js';
import { analyserOf } from '../../station/analyser/instrument.js';
import { requestFor, statesFor } from './plan.js';

const FORMAT = 'tcda-bias-states';
const LIST_FILE = 'states.json';
export const TABLE_FILE = 'states.csv';

const state = z.strictObject({
  name: z.string().regex(/^state-\d\d$/, { error: 'must be like "state-01".' }),
  bias: z.record(z.string(), z.number()),
  probe: z
    .strictObject({ group: z.string(), channels: z.array(z.string()), diodeV: z.number(), share: z.number() })
    .optional(),
});

const listSchema = z.strictObject({
  format: z.literal(FORMAT),
  formatVersion: formatVersion(2),
  rig: z.string(),
  /** `rigFingerprint` of what it was made for. */
  fingerprint: z.string(),
  /** Where the analyser sits, which decides the channels that are probed. */
  tap: z.string(),
  analyser: z.string(),
  simulated: z.boolean(),
  /** Since format 2, once a station has set a state. */
  instruments: instrumentsSchema.optional(),
  band: z.strictObject({ lowHz: z.number(), highHz: z.number() }),
  points: z.number(),
  states: z.array(state).min(2).max(MAX_SWEEPS),
});

/** What a folder's sweeps are of: one Touchstone file belongs to each state. */
export type StateList = Omit<z.output<typeof listSchema>, 'states'> & { readonly states: readonly BiasState[] };

function describeTap(rig: Rig): string {
  const { attachment, row, polarisation } = analyserOf(rig);
  return `${attachment}${row === undefined ? '' : ` on row ${row}`}, polarisation ${polarisation}`;
}

/** @param design The rig's, with any active calibration. */
export function planStateList(rig: Rig, design: Design, band: Band, analyser: string): StateList {
  return {
    format: FORMAT,
    formatVersion: 1,
    rig: rig.name,
    fingerprint: rigFingerprint(rig),
    tap: describeTap(rig),
    analyser,
    simulated: backendOf(rig) !== 'hardware',
    band,
    points: analyserOf(rig).points,
    states: statesFor(rig, design),
  };
}

/** The list, tied to the instruments that are about to take its sweeps. */
export function withInstruments(
  list: StateList,
  rig: Rig,
  analyser: string | null,
  identities: InstrumentIdentities,
): StateList {
  const instruments = instrumentsOf(rig, analyserOf(rig), analyser, identities);
  return { ...list, formatVersion: 2, simulated: isRehearsal(list), instruments };
}

export function writeStateList(folder: string, list: StateList): void {
  writeAtomically(join(folder, LIST_FILE), `${JSON.stringify(list, null, 2)}\n`);
}

/** The list for people and for other software: a row for each channel in each state. */
export function writeStateTable(folder: string, { states }: StateList, { channels }: Rig): void {
  const rounded = (volts: number): number => Number(volts.toFixed(6));
  const rows = states.flatMap((each) => {
    const request = requestFor(each);
    return channels.map((channel) => {
      const diodeV = request.channels?.[channel.name] ?? request.bias[channel.group];
      const arrayV = diodeV * channel.diodesInBiasChain;
      const volts = [sourceLevel(channel, arrayV), arrayV, diodeV].map(rounded);
      return [`${each.name}.s1p`, channel.name, channel.source, channel.output, ...volts];
    });
  });
  const header = ['file', 'channel', 'source', 'output', 'sourceV', 'arrayV', 'diodeV'];
  writeAtomically(join(folder, TABLE_FILE), formatCsv([header, ...rows]));
}

/** Refuses a list that was made for another design, wiring, attachment or instruments than the rig has now. */
export function readStateList(folder: string, rig: Rig, identities?: InstrumentIdentities): StateList {
  const path = join(folder, LIST_FILE);
  if (!existsSync(path)) {
    const how = 'Name the folder that "tcda calibrate states" wrote, with the sweeps saved in it';
    throw new InputError(`There is no ${path}, so nothing says what bias each sweep had. ${how}.`, 'not_found');
  }
  const list = readDocument(path, listSchema).value;
  if (list.fingerprint !== rigFingerprint(rig)) {
    const other = `it was made for rig ${quote(list.rig)}, with another design, wiring or array`;
    throw new InputError(`${path}: ${other} than rig ${quote(rig.name)} has now.`);
  }
  const change = instrumentChange(list, rig, identities);
  if (change) throw new InputError(`${path}: ${change}. Take the sweeps again, in a new folder.`);
  if (list.tap !== describeTap(rig)) {
    throw new InputError(`${path}: its analyser is on a ${list.tap}, but the rig's is on a ${describeTap(rig)}.`);
  }
  for (const { name, bias } of list.states) {
    const unset = rig.design.groups.find((group) => !Object.hasOwn(bias, group.name));
    if (unset) throw new InputError(`${path}: ${name} gives no bias to group ${quote(unset.name)}.`);
  }
  const [first, last] = [list.states[0], list.states[list.states.length - 1]];
  const repeats = Object.keys(first.bias).every((group) => Math.abs(first.bias[group] - last.bias[group]) < 0.1);
  if (first.probe || last.probe || !repeats) throw new InputError(`${path}: the last state must repeat the first.`);
  return list;
}
