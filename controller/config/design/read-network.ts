import { readdirSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import { InputError } from '../../../sim/base/input-error.js';
import type { Touchstone } from '../../../sim/formats/touchstone/network.js';
import { scanAngleOf, withoutSeparators } from '../../../sim/imported/angle-label.js';
import { assembleGrid } from '../../../sim/imported/assemble.js';
import { cautionsFor, frequenciesIn, nodeFrom } from '../../../sim/imported/node.js';
import { checkPorts, resolvePorts } from '../../../sim/imported/port-labels.js';
import { elementsAmong, type ScanNetwork } from '../../../sim/model/scan-network.js';
import type { Band } from '../../../sim/scan/band.js';
import { fileError } from '../files/file-error.js';
import { readTouchstone } from '../files/rf-files.js';
import type { NetworkEntry } from './schema.js';

/** Files × frequencies in the band × (elements + 1)². Each takes 16 bytes, or 32 with its loss. */
const MAX_S_PARAMETERS = 5_000_000;
const MAX_FILES = 10_000;

/** The Touchstone files in a folder. Hidden ones, such as the `._` twins that macOS leaves, are passed over. */
function touchstoneFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => /^[^.].*\.(s\d+p|ts)$/i.test(name))
      .sort()
      .map((name) => join(folder, name));
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
}

/** CST writes `R 0` when it has not renormalised, and the ports' own impedance is then not in the file. */
function readAngleFile(path: string, { portOhm }: NetworkEntry): Touchstone {
  try {
    return readTouchstone(path, portOhm);
  } catch (error) {
    if (!(error instanceof InputError && error.code === 'no_reference')) throw error;
    const advice = 'Give the impedance of its feed and varactor ports as portOhm.';
    throw new InputError(`${path} says "R 0": it was exported without renormalising. ${advice}`, error.code);
  }
}

/**
 * A full-wave model from a folder of Touchstone files, one for each scan angle, cut to `band`.
 * @param parts The elements that the design has a part for, by which ports may be named.
 */
export function readScanNetwork(
  entry: NetworkEntry,
  band: Band,
  maxScanDeg: number,
  parts: readonly string[],
): ScanNetwork {
  const { symmetry, feedOhm, ...stated } = entry;
  const paths = touchstoneFilesIn(entry.folder);
  if (paths.length === 0 || paths.length > MAX_FILES) {
    const held = `${paths.length} Touchstone files (such as .s3p or .ts)`;
    throw new InputError(`${entry.folder} holds ${held}; a model has 1 to ${MAX_FILES}.`);
  }
  const first = readAngleFile(paths[0], entry);
  const ports = resolvePorts(first, entry.ports, parts);
  const files = { ...stated, ports };
  const elements = elementsAmong(ports);
  const fileOhm = first.references.re[ports.indexOf('feed')];
  if (entry.portOhm !== undefined && entry.portOhm !== fileOhm) {
    throw new InputError(`portOhm is ${entry.portOhm} Ω, but ${first.file} states ${fileOhm} Ω. Leave portOhm out.`);
  }
  const frequencyHz = frequenciesIn(first, band);
  if (paths.length * frequencyHz.length * (elements.length + 1) ** 2 > MAX_S_PARAMETERS) {
    const size = `${paths.length} files of ${frequencyHz.length} frequencies`;
    throw new InputError(`${size} hold over ${MAX_S_PARAMETERS} S-parameters. Export fewer frequencies.`, 'too_large');
  }
  const names = withoutSeparators(
    paths.map((path) => parse(path).name),
    entry,
  );
  const angleFiles = paths.map((path, index) => {
    const file = index === 0 ? first : readAngleFile(path, entry);
    checkPorts(file, ports, first);
    const direction = scanAngleOf(file, names[index], entry);
    return { ...direction, file: basename(path), node: nodeFrom(file, ports, feedOhm, frequencyHz) };
  });
  const grid = assembleGrid(angleFiles, symmetry, maxScanDeg);
  const cautions = cautionsFor(first, files, grid.nodes);
  return { files, symmetry, feedOhm, elements, frequencyHz, cautions, ...grid };
}
