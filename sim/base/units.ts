import { InputError, quote } from './input-error.js';

export const SPEED_OF_LIGHT_M_PER_S = 299_792_458;
export const FREE_SPACE_OHM = 376.730313668;

export type Unit = 'Hz' | 'F' | 'H' | 'ohm' | 'V' | 'm' | 's' | 'deg' | 'dBm' | '';

/** Powers of ten by suffix, in lower case: each unit has only the prefixes that leave `m` and `M` unambiguous. */
const SUFFIXES: Readonly<Record<Unit, Readonly<Record<string, number>>>> = {
  Hz: { hz: 0, khz: 3, mhz: 6, ghz: 9, thz: 12, k: 3, m: 6, g: 9 },
  F: { ff: -15, pf: -12, nf: -9, uf: -6, µf: -6 },
  H: { h: 0, ph: -12, nh: -9, uh: -6, µh: -6 },
  ohm: { ohm: 0, ohms: 0, ω: 0, kohm: 3, kω: 3 },
  V: { v: 0, mv: -3, kv: 3 },
  m: { m: 0, cm: -2, mm: -3, um: -6, µm: -6, mil: -6, mils: -6 },
  s: { s: 0, ms: -3, us: -6, µs: -6, ns: -9, ps: -12 },
  deg: { deg: 0, '°': 0 },
  dBm: { dbm: 0 },
  '': {},
};

const MICRONS_PER_MIL = 25.4;

/** The RF powers at an element that a user may state. */
export const POWER_RANGE_DBM = [-100, 70] as const;

/** A power may also be typed in watts: what one of each is, in dBm. */
const WATT_SUFFIXES: Readonly<Record<string, number>> = { uw: -30, µw: -30, mw: 0, w: 30, kw: 60 };

const QUANTITY = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:e([+-]?\d{1,3}))?\s*([^\d\s]*)$/;

/**
 * A number as people type it (`2.4GHz`, `2400 MHz`, `40fF`, `2,4 ghz`, `1e9`), in the base unit.
 * @param what Names the value in the error.
 */
export function parseQuantity(given: unknown, unit: Unit, what: string): number {
  if (typeof given === 'number' && Number.isFinite(given)) return given;
  const text = typeof given === 'string' && given.length <= 64 ? given : '';
  const match = QUANTITY.exec(text.trim().toLowerCase().replaceAll('−', '-').replace('μ', 'µ'));
  if (match) {
    const [, digits, exponent = '0', suffix] = match;
    if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
      const readings = `${digits.replace(',', '.')} or ${digits.replace(',', '')}`;
      throw new InputError(`${what} is ambiguous: ${quote(given)} could be ${readings}. Write one of those.`);
    }
    if (unit === 'dBm' && Object.hasOwn(WATT_SUFFIXES, suffix)) {
      const dBm = WATT_SUFFIXES[suffix] + 10 * Math.log10(Number(`${digits.replace(',', '.')}e${exponent}`));
      if (Number.isFinite(dBm)) return dBm;
      throw new InputError(`${what} must be above 0 W; got ${quote(given)}.`);
    }
    const power = suffix === '' ? 0 : SUFFIXES[unit][suffix];
    const factor = suffix.startsWith('mil') ? MICRONS_PER_MIL : 1;
    const value = factor * Number(`${digits.replace(',', '.')}e${Number(exponent) + power}`);
    if (Number.isFinite(value)) return value;
  }
  throw new InputError(
    `${what} must be a number${unit && ` in ${unit === 'dBm' ? 'dBm, mW or W' : unit}`}; got ${quote(given)}.`,
  );
}

/** Every suffix that `parseQuantity` takes for a unit, in lower case. */
export function suffixesOf(unit: Unit): string[] {
  return Object.keys({ ...SUFFIXES[unit], ...(unit === 'dBm' && WATT_SUFFIXES) });
}

const PREFIXES = ['f', 'p', 'n', 'µ', 'm', '', 'k', 'M', 'G', 'T'];

/** `2.4 GHz`, `40 fF`: four significant digits and an SI prefix. */
export function formatQuantity(value: number, unit: string): string {
  const thousands = value === 0 ? 0 : Math.floor(Math.log10(Math.abs(Number(value.toPrecision(4)))) / 3);
  const step = Math.max(-5, Math.min(4, thousands || 0));
  return `${Number((value / 1000 ** step).toPrecision(4))} ${PREFIXES[step + 5]}${unit}`;
}

/** The quantity in `text`, or else the text itself, for a later check to refuse in its own words. */
export function numberOrText(text: string, unit: Unit): number | string {
  try {
    return parseQuantity(text, unit, '');
  } catch {
    return text;
  }
}
