import { isCsvTable } from '../../sim/formats/csv-reader.js';
import { CV_TABLE } from '../../sim/formats/cv-table.js';
import { InputError } from '../../sim/input-error.js';
import { foldName } from '../../sim/spelling.js';
import { readText } from '../files/read-text.js';
import { parseTree } from '../files/tree.js';
import { TRACK_TABLE } from '../program/track.js';
import { inspectCvTable, inspectSpice } from './diodes.js';
import type { Inspection } from './inspection.js';
import { inspectProgram, inspectTrack } from './programs.js';
import { inspectTouchstone } from './touchstone.js';

type Inspector = (path: string, text: string, part?: string) => Inspection | Promise<Inspection>;

const INSPECTORS = {
  touchstone: inspectTouchstone,
  cv: inspectCvTable,
  spice: inspectSpice,
  track: inspectTrack,
  program: inspectProgram,
} satisfies Record<string, Inspector>;

export type FileKind = keyof typeof INSPECTORS;
export const FILE_KINDS = Object.keys(INSPECTORS) as FileKind[];

export interface InspectOptions {
  /** What to read the file as, if its name and content mislead. */
  readonly as?: FileKind;
  /** One part of a SPICE library, or one column of a C–V table. */
  readonly part?: string;
}

/** Top-level keys that only one kind of YAML or JSON file has. */
const TELLING_KEYS: readonly (readonly [FileKind, readonly string[]])[] = [['program', ['kind', 'dwells']]];

const HEAD_CHARACTERS = 1 << 20;

function documentKind(path: string, text: string): FileKind | undefined {
  const tree = parseTree(text, path);
  const keys = tree.kind === 'map' ? [...tree.entries.keys()].map(foldName) : [];
  return TELLING_KEYS.find(([, telling]) => telling.some((key) => keys.includes(key)))?.[0];
}

function detectKind(path: string, text: string): FileKind | undefined {
  const head = text.slice(0, HEAD_CHARACTERS);
  if (/\.([szyhg]\d+p|ts)$/i.test(path)) return 'touchstone';
  if (/\.(ya?ml|json)$/i.test(path)) return documentKind(path, text);
  if (/^[ \t]*\.(model|subckt)\s/im.test(head) || /\.(lib|mod|cir|sub|spi?|ckt)$/i.test(path)) return 'spice';
  if (isCsvTable(text, TRACK_TABLE)) return 'track';
  if (/^[ \t]*(#[ \t]*([kmg]?hz[ \t]+[szyhg]\b|[szyhg][ \t]+(ri|ma|db)\b)|\[version\])/im.test(head))
    return 'touchstone';
  if (isCsvTable(text, CV_TABLE)) return 'cv';
  if (/^[ \t]*(#[ \t]*$|!)/m.test(head)) return 'touchstone';
  return /^(\{|\w+:\s)/m.test(head) && !/\.[ct]sv$/i.test(path) ? documentKind(path, text) : undefined;
}

/** Reads a file with the reader that would use it, and says what was understood. */
export async function inspectFile(
  path: string,
  options: InspectOptions = {},
): Promise<Inspection & { kind: FileKind }> {
  const text = readText(path);
  if (text.trim() === '') throw new InputError(`${path}: the file is empty.`);
  const kind = options.as ?? detectKind(path, text);
  if (kind === undefined) {
    const tables = `A table needs a header such as "${CV_TABLE.example}" or "${TRACK_TABLE.example}", and rows of numbers`;
    throw new InputError(
      `${path}: cannot tell what this file holds. ${tables}. Name its kind with --as (${FILE_KINDS.join(', ')}).`,
    );
  }
  if (options.part !== undefined && kind !== 'spice' && kind !== 'cv') {
    throw new InputError(`${path}: only a SPICE file or a C–V table has parts, and this is a ${kind} file.`);
  }
  const inspect: Inspector = INSPECTORS[kind];
  return { kind, ...(await inspect(path, text, options.part)) };
}
