import { InputError } from '../../../sim/base/input-error.js';
import { CV_TABLE } from '../../../sim/formats/cv-table.js';
import { readText } from '../../config/files/read-text.js';
import { isTle } from '../programs/tle.js';
import { TRACK_TABLE } from '../programs/track.js';
import { inspectCvTable, inspectSpice } from './diodes.js';
import { detectKind, FILE_KINDS, type FileKind, isDocumentName } from './kind.js';
import { inspectProgram, inspectTrack } from './own-files.js';
import { inspectTouchstone } from './touchstone.js';

/** The product's own files need the model and the drivers, which other kinds should not wait for. */
const own = () => import('./own-files.js');

const INSPECTORS = {
  touchstone: inspectTouchstone,
  cv: (path: string, text: string, { part }: InspectOptions) => inspectCvTable(path, text, part),
  spice: (path: string, text: string, { part }: InspectOptions) => inspectSpice(path, text, part),
  track: (path: string, text: string, { part, site, from }: InspectOptions) =>
    inspectTrack(path, text, { satellite: part, site, from }),
  program: inspectProgram,
  design: async (path: string) => (await own()).inspectDesign(path),
  rig: async (path: string) => (await own()).inspectRig(path),
  table: async (path: string) => (await own()).inspectTable(path),
  calibration: async (path: string) => (await own()).inspectCalibration(path),
  'hil-plan': async (path: string) => (await own()).inspectHilPlan(path),
} satisfies Record<FileKind, (path: string, text: string, options: InspectOptions) => object>;

/** What was understood of a file of one kind. */
export type FileFacts<Kind extends FileKind> = Awaited<ReturnType<(typeof INSPECTORS)[Kind]>>;
/** What was read from a file; `kind` tells which fields follow. */
export type Inspection = { [Kind in FileKind]: { readonly kind: Kind } & FileFacts<Kind> }[FileKind];

/** How `inspectFile` reads a file. */
export interface InspectOptions {
  /** What to read the file as, if its name and content mislead. */
  readonly as?: FileKind;
  /** One part of a SPICE library, one column of a C–V table, or one satellite of a TLE file. */
  readonly part?: string;
  /** For a TLE: latitude and longitude in degrees north and east, and perhaps height in metres, as `48.1,11.6,520`. */
  readonly site?: string;
  /** For a TLE: when to look for a pass from, as `2030-01-31T12:00:00Z`. By default, now. */
  readonly from?: string;
}

/** Reads a file with the reader that would use it, and says what was understood. Opens no port. */
export async function inspectFile(path: string, options: InspectOptions = {}): Promise<Inspection> {
  const text = readText(path);
  if (text.trim() === '') throw new InputError(`${path}: the file is empty.`);
  const kind = options.as ?? detectKind(path, text);
  if (kind === undefined) {
    const hint = isDocumentName(path)
      ? 'It has none of the keys that tell: "channels" (a rig), "circuit" (a design), "kind" (a program), "steps" (a plan)'
      : `A table needs a header such as "${CV_TABLE.example}" or "${TRACK_TABLE.example}", and rows of numbers`;
    throw new InputError(
      `${path}: cannot tell what this file holds. ${hint}. Name its kind with --as (${FILE_KINDS.join(', ')}).`,
    );
  }
  if (options.part !== undefined && kind !== 'spice' && kind !== 'cv' && !isTle(text)) {
    throw new InputError(`${path}: only a SPICE file or a C–V table has parts, and this is a ${kind} file.`);
  }
  if ((options.site ?? options.from) !== undefined && !(kind === 'track' && isTle(text))) {
    throw new InputError(`${path}: --site and --from go only with a file of two-line elements (TLE).`);
  }
  return { kind, ...(await INSPECTORS[kind](path, text, options)) } as Inspection;
}
