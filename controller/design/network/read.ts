import { readdirSync } from 'node:fs';
import { basename, join, parse } from 'node:path';
import type { Band } from '../../../sim/band.js';
import type { Direction } from '../../../sim/direction.js';
import type { Touchstone } from '../../../sim/formats/touchstone/network.js';
import { InputError } from '../../../sim/input-error.js';
import { angleLabelled } from '../../../sim/network/angle-label.js';
import { assembleGrid } from '../../../sim/network/assemble.js';
import { elementsAmong, type NetworkFiles, PORT_ROLES, type ScanNetwork } from '../../../sim/network/network.js';
import { frequenciesIn, nodeFrom } from '../../../sim/network/node.js';
import { matchName } from '../../../sim/spelling.js';
import { fileError } from '../../files/file-error.js';
import { readTouchstone } from '../../files/rf-files.js';
import type { NetworkEntry } from '../schema.js';

/** Files × frequencies in the band × (elements + 1)². Each takes 16 bytes, or 32 with its loss. */
const MAX_S_PARAMETERS = 5_000_000;
const MAX_FILES = 10_000;
const MAX_ELEMENTS = 8;

function checkedPorts(written: readonly string[]): string[] {
  const ports = written.map((port) => matchName(port, PORT_ROLES) ?? port);
  const elements = elementsAmong(ports);
  const repeated = elements.find((element, index) => elements.indexOf(element) !== index);
  if (ports.filter((port) => port === 'feed').length !== 1) throw new InputError('ports must name one feed.');
  if (repeated) throw new InputError(`ports names ${repeated} twice; an element has one port.`);
  if (elements.length < 1 || elements.length > MAX_ELEMENTS) {
    throw new InputError(`ports must name 1 to ${MAX_ELEMENTS} elements, besides ${PORT_ROLES.join(', ')}.`);
  }
  return ports;
}

/** The Touchstone files in a folder. Hidden ones, such as the `._` twins that macOS leaves, are passed over. */
export function touchstoneFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => /^[^.].*\.(s\d+p|ts)$/i.test(name))
      .sort()
      .map((name) => join(folder, name));
  } catch (error) {
    throw fileError(error, 'read', folder);
  }
}

/** `theta-30_phi-45`: where every name has a hyphen after each word, it is a separator and not a minus sign. */
function labelsOf(paths: readonly string[]): string[] {
  const names = paths.map((path) => parse(path).name);
  const hyphenated = names.every((name) => (name.match(/[a-z]-\d/gi)?.length ?? 0) >= 2);
  return hyphenated ? names.map((name) => name.replace(/(?<=[a-z])-(?=[-\d])/gi, '_')) : names;
}

function directionOf({ file, comments }: Touchstone, label: string, files: NetworkFiles): Direction {
  const direction = angleLabelled(label, 'name', files) ?? angleLabelled(comments.join('\n'), 'comments', files);
  if (!direction) {
    throw new InputError(
      `${file} has no scan angle in its name or its comments. Name it like theta30_phi45${parse(file).ext}, ` +
        "or give the solver's variables as thetaName and phiName.",
    );
  }
  if (Math.abs(direction.thetaDeg) > 90) {
    throw new InputError(`${file} is labelled θ = ${direction.thetaDeg}°, but θ is measured from broadside.`);
  }
  return direction;
}

/** A full-wave model from a folder of Touchstone files, one for each scan angle, cut to `band`. */
export function readScanNetwork(entry: NetworkEntry, band: Band, maxScanDeg: number): ScanNetwork {
  const { symmetry, feedOhm, ...stated } = entry;
  const files = { ...stated, ports: checkedPorts(entry.ports) };
  const elements = elementsAmong(files.ports);
  const paths = touchstoneFilesIn(files.folder);
  if (paths.length === 0 || paths.length > MAX_FILES) {
    const held = `${paths.length} Touchstone files (.s${files.ports.length}p or .ts)`;
    throw new InputError(`${files.folder} holds ${held}; a model has 1 to ${MAX_FILES}.`);
  }
  const frequencyHz = frequenciesIn(readTouchstone(paths[0]), band);
  if (paths.length * frequencyHz.length * (elements.length + 1) ** 2 > MAX_S_PARAMETERS) {
    const size = `${paths.length} files of ${frequencyHz.length} frequencies`;
    throw new InputError(`${size} hold over ${MAX_S_PARAMETERS} S-parameters. Export fewer frequencies.`, 'too_large');
  }
  const labels = labelsOf(paths);
  const angleFiles = paths.map((path, index) => {
    const file = readTouchstone(path);
    const direction = directionOf(file, labels[index], files);
    return { ...direction, file: basename(path), node: nodeFrom(file, files.ports, feedOhm, frequencyHz) };
  });
  return { files, symmetry, feedOhm, elements, frequencyHz, ...assembleGrid(angleFiles, symmetry, maxScanDeg) };
}
