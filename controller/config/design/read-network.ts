import { readdirSync, statSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { InputError } from '../../../sim/base/input-error.js';
import type { Touchstone } from '../../../sim/formats/touchstone/network.js';
import { isSweepTable, parseSweeps } from '../../../sim/formats/touchstone/read.js';
import { scanAngleOf, withoutSeparators } from '../../../sim/imported/angle-label.js';
import { assembleGrid } from '../../../sim/imported/assemble.js';
import { cautionsFor, remarksOn } from '../../../sim/imported/cautions.js';
import { frequenciesIn, nodeFrom } from '../../../sim/imported/node.js';
import { checkPorts, resolvePorts } from '../../../sim/imported/port-labels.js';
import { elementsAmong, type ScanNetwork } from '../../../sim/model/scan-network.js';
import type { Band } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { fileError } from '../files/file-error.js';
import { readText } from '../files/read-text.js';
import type { NetworkEntry } from './schema.js';

/** Files × frequencies in the band × (elements + 1)². Each takes 16 bytes, or 32 with its loss. */
const MAX_S_PARAMETERS = 5_000_000;
const MAX_FILES = 10_000;

/**
 * The Touchstone files in a folder or, if it has none, its sweeps as CSV, MDIF or CITI. Hidden files, such as the `._`
 * twins that macOS leaves, are passed over. `folder` may also be one file.
 */
function networkFilesIn(folder: string): string[] {
  try {
    if (statSync(folder).isFile()) return [folder];
    const names = readdirSync(folder).sort();
    const matching = (pattern: RegExp): string[] =>
      names.filter((name) => !name.startsWith('.') && pattern.test(name)).map((name) => join(folder, name));
    const touchstone = matching(/\.(s\d+p|ts)$/i);
    if (touchstone.length > 0) return touchstone;
    return matching(/\.([ct]sv|tab|txt|dat|mdi?f|ci?ti)$/i).filter((path) => isSweepTable(readText(path), path));
  } catch (error) {
    throw error instanceof InputError ? error : fileError(error, 'read', folder);
  }
}

/** CST writes `R 0` when it has not renormalised, and the ports' own impedance is then not in the file. */
function readSweepsOf(path: string, { portOhm }: NetworkEntry): Touchstone[] {
  try {
    return parseSweeps(readText(path), path, portOhm);
  } catch (error) {
    if (!(error instanceof InputError && error.code === 'no_reference')) throw error;
    const advice = 'Give the impedance of its feed and varactor ports as portOhm.';
    throw new InputError(`${path} says "R 0": it was exported without renormalising. ${advice}`, error.code);
  }
}

/** The highest frequency in a model's first file, whose frequencies the model takes. */
export function highestFrequencyHz(entry: NetworkEntry): number {
  const [path] = networkFilesIn(entry.folder);
  if (path === undefined) throw new InputError(`${entry.folder} holds no files of S-parameters.`);
  const [{ frequencyHz }] = readSweepsOf(path, entry);
  return frequencyHz[frequencyHz.length - 1];
}

/** A file's sweeps, each with its scan angle, and named so that a message tells it from the others. */
function withAngles(sweeps: readonly Touchstone[], name: string, entry: NetworkEntry): [Touchstone, Direction][] {
  const seen = new Map<string, Touchstone>();
  return sweeps.map((sweep) => {
    const file = sweeps.length === 1 ? sweep : { ...sweep, file: `${sweep.file} (${sweep.variables?.join(', ')})` };
    if (file.absent) {
      throw new InputError(`${file.file} lacks ${file.absent[0]}. Export every S-parameter between the ports.`);
    }
    const direction = scanAngleOf(file, sweeps.length === 1 ? name : '', entry);
    const key = `${direction.thetaDeg} ${direction.phiDeg}`;
    const twin = seen.get(key);
    if (twin) throw new InputError(`${twin.file} and ${file.file} are for one direction. Sweep only the scan angle.`);
    seen.set(key, file);
    return [file, direction];
  });
}

/**
 * A full-wave model from a folder of files that hold a sweep for each scan angle, cut to `band`.
 * @param parts The elements that the design has a part for, by which ports may be named.
 */
export function readScanNetwork(
  entry: NetworkEntry,
  band: Band,
  maxScanDeg: number,
  parts: readonly string[],
): ScanNetwork {
  const { symmetry, feedOhm, cell, ...stated } = entry;
  const paths = networkFilesIn(entry.folder);
  if (paths.length === 0 || paths.length > MAX_FILES) {
    const held = `${paths.length} files of S-parameters (Touchstone, CSV, MDIF or CITI)`;
    throw new InputError(`${entry.folder} holds ${held}; a model has 1 to ${MAX_FILES}.`);
  }
  const firstSweeps = readSweepsOf(paths[0], entry);
  const [first] = firstSweeps;
  const ports = resolvePorts(first, entry.ports, parts);
  const files = { ...stated, ports };
  const elements = elementsAmong(ports);
  const fileOhm = first.references.re[ports.indexOf('feed')];
  if (entry.portOhm !== undefined && entry.portOhm !== fileOhm) {
    throw new InputError(`portOhm is ${entry.portOhm} Ω, but ${first.file} states ${fileOhm} Ω. Leave portOhm out.`);
  }
  const frequencyHz = frequenciesIn(first, band);
  const count = paths.length * firstSweeps.length;
  if (count * frequencyHz.length * (elements.length + 1) ** 2 > MAX_S_PARAMETERS) {
    const size = `${count} sweeps of ${frequencyHz.length} frequencies`;
    throw new InputError(`${size} hold over ${MAX_S_PARAMETERS} S-parameters. Export fewer frequencies.`, 'too_large');
  }
  const names = withoutSeparators(
    paths.map((path) => parse(path).name),
    entry,
  );
  const angleFiles = paths.flatMap((path, index) => {
    const sweeps = index === 0 ? firstSweeps : readSweepsOf(path, entry);
    for (const sweep of sweeps) checkPorts(sweep, ports, first);
    return withAngles(sweeps, names[index], entry).map(([file, direction]) => ({
      ...direction,
      file: basename(path) + file.file.slice(path.length),
      node: nodeFrom(file, ports, feedOhm, frequencyHz),
      remarks: remarksOn(file, ports),
    }));
  });
  const grid = assembleGrid(angleFiles, symmetry, maxScanDeg);
  const cautions = cautionsFor(
    first,
    angleFiles.map(({ remarks }) => remarks),
    files,
    grid,
  );
  return { files, symmetry, feedOhm, ...(cell && { cell }), elements, frequencyHz, cautions, ...grid };
}
