import { InputError } from '../../../sim/base/input-error.js';
import { type CvColumn, parseCvTable } from '../../../sim/formats/cv-table.js';
import { parseSpiceDiode, parseSpiceParts, readSpicePart, type SpiceDiode } from '../../../sim/formats/spice/diodes.js';
import { listProblems } from '../../config/files/document.js';

const MAX_LISTED_PARTS = 50_000;

/** What a table of capacitance against voltage holds. */
export interface CvFacts {
  readonly curves: readonly (Omit<CvColumn, 'curve'> & Omit<CvColumn['curve'], 'kind'>)[];
}

/** What a SPICE library holds. */
export interface SpiceFacts {
  readonly diodes: readonly SpiceDiode[];
  /** Why each other part of the library cannot be used. */
  readonly unusable: readonly string[];
}

export function inspectCvTable(path: string, text: string, part?: string): CvFacts {
  const columns = parseCvTable(text, path, part);
  return {
    curves: columns.map(({ name, curve: { biasV, capacitanceF }, notes }) => ({ name, biasV, capacitanceF, notes })),
  };
}

export function inspectSpice(path: string, text: string, wanted?: string): SpiceFacts {
  if (wanted) return { diodes: [parseSpiceDiode(text, path, wanted)], unusable: [] };
  const parts = parseSpiceParts(text, path);
  if (parts.length > MAX_LISTED_PARTS) {
    throw new InputError(
      `${path}: the library has ${parts.length} parts, too many to list. Name one with --part.`,
      'too_large',
    );
  }
  const diodes: SpiceDiode[] = [];
  const unusable: string[] = [];
  for (const part of parts) {
    try {
      diodes.push(readSpicePart(part));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      unusable.push(error.message);
    }
  }
  if (diodes.length === 0) throw listProblems(unusable);
  return { diodes, unusable };
}
