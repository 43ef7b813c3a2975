import { parse } from 'node:path';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { parseCvTable } from '../../../sim/formats/cv-table.js';
import { parseSpiceDiode, type SpiceDiode } from '../../../sim/formats/spice/diodes.js';
import { renormalise } from '../../../sim/formats/touchstone/convert.js';
import type { Network, Touchstone } from '../../../sim/formats/touchstone/network.js';
import { parseTouchstone } from '../../../sim/formats/touchstone/read.js';
import type { CvCurve, Varactor } from '../../../sim/model/varactor/varactor.js';
import { readText } from './read-text.js';

/** Kept beside the curves and not in them, because the keys of stored tables and calibrations hash the diode. */
const READER_NOTES = new WeakMap<CvCurve, readonly string[]>();

/** A Touchstone, CSV, MDIF or CITI file against its own reference impedances, or `unstatedOhm` if it states none. */
export function readTouchstone(path: string, unstatedOhm?: number): Touchstone {
  return parseTouchstone(readText(path), path, unstatedOhm);
}

/** Such a file against `referenceOhm` at every port, with `notes` if anything was assumed or passed over. */
export function readNetwork(path: string, referenceOhm = 50): Network & { readonly notes?: readonly string[] } {
  const written = readTouchstone(path);
  return { ...renormalise(written, referenceOhm), ...(written.notes.length > 0 && { notes: written.notes }) };
}

/**
 * A diode from a C–V table, which says nothing of RS and LS: they are 0, and the rating is the table's highest bias.
 * @param column Needed if the table has several capacitance columns.
 */
export function readCvTable(path: string, column?: string): Varactor {
  const [{ name, curve, notes }, other] = parseCvTable(readText(path), path, column);
  if (other) {
    throw new InputError(
      `${path}: several columns hold capacitance, such as ${quote(name)} and ${quote(other.name)}. Name one.`,
    );
  }
  READER_NOTES.set(curve, notes);
  const ratedV = curve.biasV[curve.biasV.length - 1];
  return { name: column ?? parse(path).name, curve, resistanceOhm: 0, inductanceH: 0, ratedV };
}

/** A varactor from a SPICE library. `name` picks the `.model` or `.subckt`, where there are several. */
export function readSpiceDiode(path: string, name?: string): SpiceDiode {
  const diode = parseSpiceDiode(readText(path), path, name);
  READER_NOTES.set(diode.curve, diode.notes);
  return diode;
}

/** What was assumed or left out in reading this diode's file. */
export function readerNotes({ curve }: Varactor): readonly string[] {
  return READER_NOTES.get(curve) ?? [];
}
