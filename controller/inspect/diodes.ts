import { parseCvTable } from '../../sim/formats/cv-table.js';
import { parseSpiceDiode, parseSpiceParts, readSpicePart, type SpiceDiode } from '../../sim/formats/spice/diodes.js';
import { InputError } from '../../sim/input-error.js';
import { formatQuantity } from '../../sim/units.js';
import { listProblems } from '../files/document.js';
import { type Inspection, labelled, type Row } from './inspection.js';

export function inspectCvTable(path: string, text: string, part?: string): Inspection {
  const columns = parseCvTable(text, path, part);
  const rows = columns.flatMap(({ name, curve: { biasV, capacitanceF }, notes }): Row[] => {
    const last = biasV.length - 1;
    const at = (point: number): string => `${formatQuantity(capacitanceF[point], 'F')} at ${biasV[point]} V`;
    const ratio = (capacitanceF[0] / capacitanceF[last]).toFixed(2);
    return [[name, `${biasV.length} points, ${at(0)} to ${at(last)} (${ratio}:1)`], ...labelled('', notes)];
  });
  const curves = columns.map(({ name, curve: { biasV, capacitanceF }, notes }) => ({
    name,
    biasV,
    capacitanceF,
    notes,
  }));
  return { facts: { curves }, rows };
}

function spiceRows({ name, curve, resistanceOhm, inductanceH, breakdownV, notes }: SpiceDiode): Row[] {
  const figures = [
    `CJO ${formatQuantity(curve.cjoF, 'F')}, VJ ${curve.vjV} V, M ${curve.m}, CP ${formatQuantity(curve.cpF, 'F')}`,
    `RS ${formatQuantity(resistanceOhm, 'Ω')}, LS ${formatQuantity(inductanceH, 'H')}`,
    breakdownV === undefined ? 'no BV' : `BV ${breakdownV} V (not a rating)`,
  ];
  return [[name, figures.join(', ')], ...labelled('', notes)];
}

/** Every usable part of a library, and why each of the others is not. */
function readParts(path: string, text: string): { diodes: SpiceDiode[]; unusable: string[] } {
  const diodes: SpiceDiode[] = [];
  const unusable: string[] = [];
  for (const part of parseSpiceParts(text, path)) {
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

export function inspectSpice(path: string, text: string, part?: string): Inspection {
  const { diodes, unusable } = part
    ? { diodes: [parseSpiceDiode(text, path, part)], unusable: [] }
    : readParts(path, text);
  return { facts: { diodes, unusable }, rows: [...diodes.flatMap(spiceRows), ...labelled('Not usable', unusable)] };
}
