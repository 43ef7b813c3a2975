import { z } from 'zod';
import type { Design } from '../../sim/design.js';
import { InputError, quote } from '../../sim/input-error.js';
import { SYMMETRIES } from '../../sim/symmetry.js';
import { readText } from '../files/read-text.js';
import { writeAtomically } from '../files/write-atomically.js';
import { digest, SOLVER_VERSION, type Table, tableKey } from './table.js';

const FORMAT = 'tcda-table';
const FORMAT_VERSION = 1;

const numbers = z.custom<number[]>((value) => Array.isArray(value) && value.length > 0 && value.every(Number.isFinite));

const tableSchema = z
  .object({
    key: z.string(),
    solverVersion: z.number(),
    design: z.string(),
    source: z.string().optional(),
    band: z.object({ lowHz: z.number(), highHz: z.number() }),
    stepDeg: z.number(),
    symmetry: z.enum(SYMMETRIES),
    groups: z.array(z.string()),
    thetaDeg: numbers,
    phiDeg: numbers,
    biasV: z.array(numbers),
    worstVswr: numbers,
    minEfficiency: numbers,
  })
  .refine(
    ({ groups, thetaDeg, phiDeg, biasV, worstVswr, minEfficiency }) =>
      biasV.length === groups.length &&
      [...biasV, worstVswr, minEfficiency].every(({ length }) => length === thetaDeg.length * phiDeg.length),
  );

/** Stores a table as JSON, with a checksum of its values. */
export function writeTable(path: string, table: Table): void {
  const header = { format: FORMAT, formatVersion: FORMAT_VERSION, checksum: digest(table) };
  writeAtomically(path, `${JSON.stringify({ ...header, ...table })}\n`);
}

function unusable(path: string, cause: string, code = 'bad_table'): InputError {
  return new InputError(`${path}: ${cause}.`, code);
}

function parseStored(text: string, path: string): Record<string, unknown> {
  if (!text.trimStart().startsWith('{') || !text.includes(FORMAT)) {
    throw unusable(path, text.trim() === '' ? 'the file is empty' : 'this is not a table from "tcda table build"');
  }
  try {
    return JSON.parse(text);
  } catch {
    throw unusable(path, 'the table is cut off or damaged');
  }
}

/** A stored table that is whole and unaltered. Whether it suits a design is for `checkTableFits` to say. */
export function readTable(path: string): Table {
  const stored = parseStored(readText(path), path);
  if (typeof stored.formatVersion === 'number' && stored.formatVersion > FORMAT_VERSION) {
    const cause = `formatVersion ${stored.formatVersion} is newer than this tcda-controller reads (up to ${FORMAT_VERSION})`;
    throw unusable(path, cause, 'format_version');
  }
  const { data } = tableSchema.safeParse(stored);
  if (!data || stored.format !== FORMAT || stored.formatVersion !== FORMAT_VERSION || digest(data) !== stored.checksum) {
    throw unusable(path, 'the table was altered after it was built; it does not match its checksum');
  }
  return data;
}

/** Refuses a table that was not built from this design, by this solver. `path` names it in the message. */
export function checkTableFits(table: Table, design: Design, path: string): Table {
  if (table.key === tableKey(design, table)) return table;
  const cause =
    table.solverVersion !== SOLVER_VERSION
      ? `it was built by solver version ${table.solverVersion}, and this is version ${SOLVER_VERSION}`
      : table.design === design.name
        ? `the design ${quote(design.name)}, its diode data or its calibration has changed since`
        : `it was built for the design ${quote(table.design)}, not ${quote(design.name)}`;
  throw unusable(path, `the table is stale: ${cause}`, 'stale_table');
}

/** A stored table that is whole, unaltered and built from this design. */
export function readTableFor(path: string, design: Design): Table {
  return checkTableFits(readTable(path), design, path);
}
