import { dirname, parse, resolve } from 'node:path';
import { parseDocument } from '../../config/files/document.js';
import { readText } from '../../config/files/read-text.js';
import type { ProgramSource } from './compile.js';
import { type ProgramSpec, programFileSchema, programSchema } from './schema.js';
import { isTrack } from './track.js';

/** Whether a file is a bare track and not a program, which may itself hold a track's text. */
export function isTrackFile(path: string, text: string): boolean {
  return /\.[ct]sv$/i.test(path) || (!/^[\s{]{0,9}"?kind"? ?:/im.test(text) && isTrack(text));
}

/** A program file (YAML or JSON) or a bare track (CSV), with any track's text inline, as the API takes it. */
export function loadProgram(path: string): { spec: ProgramSpec; source: ProgramSource } {
  const text = readText(path);
  const name = parse(path).name.slice(0, 100);
  if (isTrackFile(path, text)) {
    return {
      spec: programSchema.parse({ kind: 'track', name, csv: text }),
      source: { where: () => path, trackFile: path },
    };
  }
  const { value, where } = parseDocument(text, path, programFileSchema);
  if (value.kind !== 'track') return { spec: { name, ...value }, source: { where, trackFile: path } };
  const { file, csv = '', ...rest } = value;
  const trackFile = file === undefined ? `${where(['csv'])}: csv` : resolve(dirname(path), file);
  return { spec: { name, ...rest, csv: file === undefined ? csv : readText(trackFile) }, source: { where, trackFile } };
}
