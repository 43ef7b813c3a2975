import { InputError, quote } from '../../base/input-error.js';
import { type BundledDiode, PARTS } from './parts.js';
import { capacitanceAt, describedRange, type Varactor } from './varactor.js';

/** The bundled part of that name, in any case. The package code may be left off where only one package is bundled. */
export function findPart(name: string): BundledDiode {
  const wanted = name.trim().toUpperCase().replace(/LF$/, '');
  const matches = PARTS.filter((part) => part.name === wanted || part.name.startsWith(`${wanted}-`));
  if (matches.length === 1) return matches[0];
  const names = (matches.length > 0 ? matches : PARTS).map((part) => part.name).join(', ');
  throw new InputError(
    matches.length > 0
      ? `The diode ${quote(name)} could be any of ${names}. Give the whole name.`
      : `No diode called ${quote(name)} is bundled. Give its data, or choose from ${names}.`,
  );
}

/** A bundled diode. `stated` replaces its RS or LS, and must supply those for which no trustworthy figure is known. */
export function findDiode(name: string, stated: { resistanceOhm?: number; inductanceH?: number } = {}): Varactor {
  const part = findPart(name);
  const { resistanceOhm = part.resistanceOhm, inductanceH = part.inductanceH } = stated;
  if (resistanceOhm === null || inductanceH === null) {
    const missing = [resistanceOhm === null && 'resistanceOhm', inductanceH === null && 'inductanceH'].filter(Boolean);
    throw new InputError(
      `${part.name} is bundled without ${missing.join(' and ')}, and zero would flatter the prediction. ` +
        `Write diode: { part: ${part.name}, ${missing.map((key) => `${key}: ...`).join(', ')} } from its datasheet.`,
    );
  }
  return { name: part.name, curve: part.curve, resistanceOhm, inductanceH, ratedV: part.ratedV };
}

export type PartReach = BundledDiode & Readonly<Record<'minV' | 'maxV' | 'minF' | 'maxF', number>>;

/** A part with its usable bias and the capacitance that this spans. */
export function withReach(part: BundledDiode): PartReach {
  const { minV, maxV } = describedRange(part);
  return { ...part, minV, maxV, minF: capacitanceAt(part, maxV), maxF: capacitanceAt(part, minV) };
}
