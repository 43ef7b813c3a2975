import { foldName } from '../../../sim/base/spelling.js';
import { isCvTable, namesCapacitance } from '../../../sim/formats/cv-table.js';
import { isSweepTable } from '../../../sim/formats/touchstone/read.js';
import { parseTree } from '../../config/files/tree.js';
import { isTrack } from '../programs/track.js';

export const FILE_KINDS = [
  'touchstone',
  'cv',
  'spice',
  'track',
  'program',
  'design',
  'rig',
  'table',
  'calibration',
  'hil-plan',
] as const;
/** A kind of file that `inspectFile` reads. */
export type FileKind = (typeof FILE_KINDS)[number];

/** Top-level keys that only one kind of YAML or JSON file has. */
const TELLING_KEYS: readonly (readonly [FileKind, readonly string[]])[] = [
  ['rig', ['sources', 'channels', 'design', 'simulation', 'timing', 'mounting', 'array']],
  ['design', ['circuit', 'network', 'maxscandeg']],
  ['hil-plan', ['steps']],
  ['program', ['kind', 'dwells']],
];

const HEAD_CHARACTERS = 1 << 20;

export function isDocumentName(path: string): boolean {
  return /\.(ya?ml|json)$/i.test(path);
}

function documentKind(path: string, text: string): FileKind | undefined {
  const tree = parseTree(text, path);
  const keys = tree.kind === 'map' ? [...tree.entries.keys()].map(foldName) : [];
  return TELLING_KEYS.find(([, telling]) => telling.some((key) => keys.includes(key)))?.[0];
}

/** What a file seems to be, from its name and its first megabyte. */
export function detectKind(path: string, text: string): FileKind | undefined {
  const head = text.slice(0, HEAD_CHARACTERS);
  if (/\.([szyhg]\d+p|ts)$/i.test(path)) return 'touchstone';
  const stored = /"format"\s*:\s*"tcda-(table|calibration)"/.exec(head)?.[1];
  if (stored === 'table' || stored === 'calibration') return stored;
  if (isDocumentName(path)) return documentKind(path, text);
  if (/^[ \t]*\.(model|subckt)\s/im.test(head) || /\.(lib|mod|cir|sub|spi?|ckt)$/i.test(path)) return 'spice';
  if (isSweepTable(head, path) && !namesCapacitance(head)) return 'touchstone';
  if (isTrack(head)) return 'track';
  if (/^[ \t]*(#[ \t]*([kmg]?hz[ \t]+[szyhg]\b|[szyhg][ \t]+(ri|ma|db)\b)|\[version\])/im.test(head))
    return 'touchstone';
  if (isCvTable(head)) return 'cv';
  if (/^[ \t]*(#[ \t]*$|!)/m.test(head)) return 'touchstone';
  return /^(\{|\w+:\s)/m.test(head) && !/\.[ct]sv$/i.test(path) ? documentKind(path, text) : undefined;
}
