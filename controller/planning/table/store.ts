import { InputError, type InputErrorCode, quote } from '../../../sim/base/input-error.js';
import type { Design } from '../../../sim/model/design.js';
import { formatPower } from '../../../sim/prediction/rf-power.js';
import { digest } from '../../config/design/digest.js';
import { readText } from '../../config/files/read-text.js';
import { writeAtomically } from '../../config/files/write-atomically.js';
import { SOLVER_VERSION, type Table, tableKey } from './table.js';

const FORMAT = 'tcda-table';
const FORMAT_VERSION = 1;

/** Stores a table as JSON, with a checksum of its values. */
export function writeTable(path: string, table: Table): void {
  const header = { format: FORMAT, formatVersion: FORMAT_VERSION, checksum: digest(table) };
  writeAtomically(path, `${JSON.stringify({ ...header, ...table })}\n`);
}

function unusable(path: string, cause: string, code: InputErrorCode = 'bad_table'): InputError {
  return new InputError(`${path}: ${cause}.`, code);
}

function parseStored(text: string, path: string): Table & Record<'format' | 'formatVersion' | 'checksum', unknown> {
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
  const { format, formatVersion, checksum, ...table } = parseStored(readText(path), path);
  if (typeof formatVersion === 'number' && formatVersion > FORMAT_VERSION) {
    const cause = `formatVersion ${formatVersion} is newer than this tcda-controller reads (up to ${FORMAT_VERSION})`;
    throw unusable(path, cause, 'format_version');
  }
  if (format !== FORMAT || formatVersion !== FORMAT_VERSION || checksum !== digest(table)) {
    throw unusable(path, 'the table was altered after it was built; it does not match its checksum');
  }
  return table;
}

function whyStale(table: Table, design: Design): string {
  if (table.solverVersion !== SOLVER_VERSION) {
    return `it was built by solver version ${table.solverVersion}, and this is version ${SOLVER_VERSION}`;
  }
  if (table.design !== design.name)
    return `it was built for the design ${quote(table.design)}, not ${quote(design.name)}`;
  if (table.powerDbm !== design.powerDbm) {
    const [built, asked] = [table, design].map(({ powerDbm }) =>
      powerDbm === undefined ? 'no RF power' : formatPower(powerDbm),
    );
    return `it was built for ${built}, not for ${asked}`;
  }
  return `the design ${quote(design.name)}, its diode data or its calibration has changed since`;
}

/** Refuses a table that was not built from this design, by this solver. `path` names it in the message. */
export function checkTableFits(table: Table, design: Design, path: string): Table {
  if (table.key === tableKey(design, table)) return table;
  throw unusable(path, `the table is stale: ${whyStale(table, design)}`, 'stale_table');
}

/** A stored table that is whole, unaltered and built from this design. */
export function readTableFor(path: string, design: Design): Table {
  return checkTableFits(readTable(path), design, path);
}
