import { basename, dirname, extname } from 'node:path';
import { DEFAULT_SIMULATION } from '../../../hal/simulated/settings.js';
import { findDriver } from '../../../hal/sources/drivers.js';
import { InputError } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';
import type { Design } from '../../../sim/model/design.js';
import { loadDesign } from '../design/load.js';
import { type Document, listProblems, parseDocument } from '../files/document.js';
import { readText } from '../files/read-text.js';
import { readBeamformer } from './beamformer.js';
import { overallProblems } from './overall.js';
import { rehearsalOf } from './rehearsal.js';
import { type Rig, type RigSource, SIMULATED_DRIVER } from './rig.js';
import { channelSchema, type RigFile, rigSchema } from './schema.js';
import { readSources } from './sources.js';
import { type Complain, wire } from './wiring.js';

/** Overrides for a rig as it is loaded. */
export interface RigOptions {
  /** A bundled design's name or a file, in place of the one that the rig names. */
  readonly design?: string;
  /** RF power available at each element, in place of the rig's or its design's. */
  readonly powerDbm?: number;
  /** Rehearses the rig: an emulator stands in for each instrument, and none of its ports is opened. */
  readonly emulate?: boolean;
}

function designOf(document: Document<RigFile>, folder: string): Design {
  try {
    return loadDesign(document.value.design, folder);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${document.where(['design'])}: ${error.message}`, error.code);
  }
}

/** One simulated source, with a channel for each row of every varactor group and one for any other group. */
async function simulatedWiring(file: RigFile, design: Design): Promise<{ file: RigFile; sources: RigSource[] }> {
  const name = SIMULATED_DRIVER;
  const channels = design.groups
    .flatMap((group) =>
      group.kind === 'varactor'
        ? Array.from({ length: file.array.rows }, (_, i) => ({
            name: `${group.name}-${i + 1}`,
            group: group.name,
            row: i + 1,
          }))
        : { name: group.name, group: group.name },
    )
    .map((channel, i) => channelSchema.parse({ ...channel, source: name, output: i + 1 }));
  if (channels.length === 0) return { file, sources: [] };
  const maker = await findDriver(name);
  const options = maker.options?.parse({
    outputs: channels.length,
    maxV: Math.max(...design.groups.map(({ maxV }) => maxV)),
  });
  return {
    file: { ...file, sources: [{ name, driver: name }], channels },
    sources: [{ name, driver: name, maker, options, port: '' }],
  };
}

/**
 * A rig from YAML or JSON text, checked whole. The error lists each problem as `path:line: ...`.
 * @param path Names the rig, and is where a design file is looked for from.
 */
export async function parseRig(text: string, path: string, options: RigOptions = {}): Promise<Rig> {
  const document = parseDocument(text, path, rigSchema);
  const { value: given, where } = document;
  const named = options.design === undefined ? designOf(document, dirname(path)) : loadDesign(options.design);
  const powerDbm = options.powerDbm === undefined ? given.powerDbm : parseQuantity(options.powerDbm, 'dBm', 'powerDbm');
  const design = powerDbm === undefined ? named : { ...named, powerDbm };
  const problems: string[] = [];
  const complain: Complain = (at, message) => problems.push(`${where(at)}: ${message}`);

  const isUnwired = !given.sources && !given.channels;
  if (isUnwired && !given.simulation && design.groups.length > 0) {
    throw new InputError(
      `${where([])}: the rig has no sources and no channels. List them, or write "simulation: {}" for the simulated array.`,
    );
  }
  const { file, sources } = isUnwired
    ? await simulatedWiring(given, design)
    : { file: given, sources: await readSources(document, complain) };
  const wiring = wire(file, design, complain);
  if (problems.length > 0) throw listProblems(problems);

  const { diodeSlewVPerS: _, ...timing } = file.timing;
  const rig: Rig = {
    ...wiring,
    name: file.name ?? basename(path, extname(path)),
    sources,
    timing,
    permitMaxVswr: file.permitMaxVswr,
    keepStop: file.keepStop,
    autoResume: file.autoResume,
    array: { ...file.array, pitchM: file.array.pitchM ?? design.pitchM },
    mounting: file.mounting,
    analyser: file.analyser,
    beamformer: await readBeamformer(document, dirname(path)),
    turntable: file.turntable,
    simulation: file.simulation ?? DEFAULT_SIMULATION,
    where,
  };
  const overall = overallProblems(rig);
  if (overall.length > 0) throw listProblems(overall);
  return options.emulate ? rehearsalOf(rig) : rig;
}

/** The rig in a file or, with no file, the simulated 8×8 array. */
export async function loadRig(path?: string, options: RigOptions = {}): Promise<Rig> {
  if (path === undefined) return parseRig('{ formatVersion: 1, simulation: {} }', 'simulated', options);
  return parseRig(readText(path), path, options);
}
