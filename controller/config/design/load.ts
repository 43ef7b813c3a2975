import { dirname, parse, resolve } from 'node:path';
import { InputError } from '../../../sim/base/input-error.js';
import { matchName } from '../../../sim/base/spelling.js';
import { RLC_ELEMENTS } from '../../../sim/model/circuit.js';
import type { CellModel, Design } from '../../../sim/model/design.js';
import { type Group, varactorGroup } from '../../../sim/model/group.js';
import { type Document, type KeyPath, listProblems, readDocument } from '../files/document.js';
import { findFlaws } from './consistency.js';
import { diodeFrom } from './diode-entry.js';
import { locateDesign } from './locate.js';
import { readScanNetwork } from './read-network.js';
import { type DesignFile, designSchema, type GroupEntry } from './schema.js';

/** Runs `read`, putting the file and line of `path` before any complaint. */
function at<Value>(document: Document<DesignFile>, path: KeyPath, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${document.where(path)}: ${error.message}`, error.code) : error;
  }
}

function groupFrom(entry: GroupEntry, folder: string, spell: (element: string) => string): Group {
  if (entry.kind === 'positioner' || entry.kind === 'switch') {
    return { ...entry, element: spell(entry.element ?? 'ground'), minV: entry.minV ?? 0 };
  }
  const { diode, ...stated } = entry;
  return varactorGroup(entry.name, diodeFrom(diode, folder), {
    ...stated,
    element: spell(entry.element ?? entry.name),
  });
}

function modelFrom(document: Document<DesignFile>, folder: string): CellModel {
  const { circuit, network, geometry, band, maxScanDeg, groups, fixed } = document.value;
  const refusal = (): InputError => {
    const where = document.where([geometry ? 'geometry' : 'network']);
    return new InputError(`${where}: a design has either a circuit or a network or a geometry.`);
  };
  if ([circuit, network, geometry].filter(Boolean).length > 1) throw refusal();
  if (circuit) return { kind: 'circuit', circuit };
  if (geometry) return { kind: 'geometry', geometry };
  if (!network) throw refusal();
  const entry = { ...network, folder: resolve(folder, network.folder) };
  const parts = [...(groups ?? []).map(({ name, element = name }) => element), ...Object.keys(fixed ?? {})];
  return { kind: 'network', network: at(document, ['network'], () => readScanNetwork(entry, band, maxScanDeg, parts)) };
}

function designFrom(document: Document<DesignFile>, path: string): Design {
  const {
    name = parse(path).name,
    groups,
    fixed,
    formatVersion,
    circuit,
    network,
    geometry,
    ...requirements
  } = document.value;
  const model = modelFrom(document, dirname(path));
  const elements = model.kind === 'network' ? model.network.elements : [...RLC_ELEMENTS, 'ground'];
  const spell = (element: string): string => matchName(element, elements) ?? element;
  return {
    name,
    ...requirements,
    description: requirements.description ?? '',
    model,
    groups: (groups ?? []).map((entry, index) =>
      at(document, ['groups', index, 'diode'], () => groupFrom(entry, dirname(path), spell)),
    ),
    fixed: Object.fromEntries(Object.entries(fixed ?? {}).map(([element, part]) => [spell(element), part])),
  };
}

/**
 * A bundled design by name, or a YAML or JSON design file.
 * @param relativeTo The folder that a relative path starts from.
 */
export function loadDesign(nameOrPath: string, relativeTo?: string): Design {
  const { path } = locateDesign(nameOrPath, relativeTo);
  const document = readDocument(path, designSchema);
  const design = designFrom(document, path);
  const flaws = findFlaws(design);
  if (flaws.length > 0) throw listProblems(flaws.map(([key, message]) => `${document.where(key)}: ${message}`));
  return design;
}
