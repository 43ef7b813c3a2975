import { InputError, quote } from '../base/input-error.js';
import { matchName, suggestName } from '../base/spelling.js';
import { parseQuantity, type Unit } from '../base/units.js';
import type { VaractorGroup } from '../model/group.js';
import { findDiode } from '../model/varactor/catalogue.js';
import { idealCapacitor, type Varactor } from '../model/varactor/varactor.js';

/** A string of diodes, as far as it differs from one diode over its whole range. */
export type DiodeString = Pick<VaractorGroup, 'diode'> &
  Partial<Pick<VaractorGroup, 'series' | 'parallel' | 'minV' | 'maxV' | 'parasiticF'>>;

/** What sits at an element: diodes, a lossless capacitor whose value the search picks, or nothing. */
export type PartChoice = DiodeString | 'fixed' | 'none';

const UNITS = {
  series: '',
  parallel: '',
  minV: 'V',
  maxV: 'V',
  parasiticF: 'F',
  resistanceOhm: 'ohm',
  inductanceH: 'H',
  minF: 'F',
  maxF: 'F',
} as const satisfies Record<string, Unit>;

type DiodeOverrides = Partial<Record<keyof typeof UNITS, number>>;

/** Far above any RF diode's, and far below a value whose unit was left off. */
const MOST: Readonly<Record<string, number>> = { '': 100, V: 1e3, F: 1e-9, ohm: 1e3, H: 1e-6 };

function parseSetting(text: string, what: string): [string, number] {
  const [given, valueText] = text.split('=');
  const keys = Object.keys(UNITS);
  const key = matchName(given.trim(), keys) as keyof typeof UNITS | undefined;
  if (!key) throw new InputError(`${what} has no setting ${quote(given)}. ${suggestName(given, keys)}`);
  const unit = UNITS[key];
  const value = parseQuantity(valueText, unit, `${key} in ${what}`);
  const isCount = unit === '';
  if (value < Number(isCount) || value > MOST[unit] || (isCount && !Number.isInteger(value))) {
    const allowed = isCount ? `a whole number from 1 to ${MOST[unit]}` : `from 0 to ${MOST[unit]} ${unit}`;
    throw new InputError(`${key} in ${what} must be ${allowed}; got ${quote(valueText)}.`);
  }
  return [key, value];
}

function diodeFor(name: string, { minF, maxF, resistanceOhm, inductanceH }: DiodeOverrides, what: string): Varactor {
  if (name.toLowerCase() !== 'ideal') {
    if (minF !== undefined || maxF !== undefined) throw new InputError(`${what}: minF and maxF belong to "ideal".`);
    return findDiode(name, { resistanceOhm, inductanceH });
  }
  if (!minF || !maxF || minF >= maxF) {
    throw new InputError(`${what} needs a rising range, such as ideal,minF=13fF,maxF=65fF.`);
  }
  return { ...idealCapacitor(minF, maxF), resistanceOhm: resistanceOhm ?? 0, inductanceH: inductanceH ?? 0 };
}

/**
 * `none`, `fixed`, `MAVR-011020,series=3,maxV=12` or `ideal,minF=13fF,maxF=65fF`.
 * @param what Names the value in errors.
 */
export function parsePartChoice(text: string, what: string): PartChoice {
  const [name, ...rest] = text.split(',').map((word) => word.trim());
  const keyword = name.toLowerCase();
  if (keyword === 'none' || keyword === 'fixed') {
    if (rest.length > 0) throw new InputError(`${what} ${keyword} takes no settings.`);
    return keyword;
  }
  const settings: DiodeOverrides = Object.fromEntries(rest.map((setting) => parseSetting(setting, what)));
  const { minF, maxF, resistanceOhm, inductanceH, ...ofString } = settings;
  return { ...ofString, diode: diodeFor(name, { minF, maxF, resistanceOhm, inductanceH }, what) };
}
