import { parse } from 'node:path';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { parseCvTable } from '../../../sim/formats/cv-table.js';
import { parseSpiceDiode, type SpiceDiode } from '../../../sim/formats/spice/diodes.js';
import { renormalise } from '../../../sim/formats/touchstone/convert.js';
import type { Network, Touchstone } from '../../../sim/formats/touchstone/network.js';
import { parseTouchstone } from '../../../sim/formats/touchstone/read.js';
import type { Varactor } from '../../../sim/model/varactor/varactor.js';
import { readText } from './read-text.js';

/** A Touchstone file against its own reference impedances, or `unstatedOhm` if it says `R 0`. */
export function readTouchstone(path: string, unstatedOhm?: number): Touchstone {
  return parseTouchstone(readText(path), path, unstatedOhm);
}

/** A Touchstone file against `referenceOhm` at every port. */
export function readNetwork(path: string, referenceOhm = 50): Network {
  return renormalise(readTouchstone(path), referenceOhm);
}

/**
 * A diode from a C–V table, which says nothing of RS and LS: they are 0, and the rating is the table's highest bias.
 * @param column Needed if the table has several capacitance columns.
 */
export function readCvTable(path: string, column?: string): Varactor {
  const [{ name, curve }, other] = parseCvTable(readText(path), path, column);
  if (other) {
    throw new InputError(
      `${path}: several columns hold capacitance, such as ${quote(name)} and ${quote(other.name)}. Name one.`,
    );
  }
  const ratedV = curve.biasV[curve.biasV.length - 1];
  return { name: column ?? parse(path).name, curve, resistanceOhm: 0, inductanceH: 0, ratedV };
}

/** A varactor from a SPICE library. `name` picks the `.model` or `.subckt`, where there are several. */
export function readSpiceDiode(path: string, name?: string): SpiceDiode {
  return parseSpiceDiode(readText(path), path, name);
}
