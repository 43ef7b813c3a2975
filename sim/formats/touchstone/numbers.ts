import { quote } from '../../base/input-error.js';
import { type FileLine, refuse } from '../lines.js';

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

/** Commas are decimal unless they stand beside a space or the line has no other separator. */
export function splitFields(content: string): string[] {
  const fields = content.split(/[\s;"]+/).filter((field) => field !== '' && field !== ',');
  if (!content.includes(',')) return fields;
  const separated = fields.length === 1 && /,.*,|\./.test(fields[0]) ? fields[0].split(',') : fields;
  return separated.map((field) => field.replace(/^,|,$/g, '')).filter((field) => field !== '');
}

/** NaN unless the field is a number, perhaps with a decimal comma, a typeset minus or Fortran's D exponent. */
export function toNumber(field: string): number {
  if (NUMBER.test(field)) return Number(field);
  const plain = field.replace(',', '.').replaceAll('−', '-').replace(/d/i, 'e');
  if (NUMBER.test(plain)) return Number(plain);
  return /^-inf(inity)?$/i.test(plain) ? Number.NEGATIVE_INFINITY : Number.NaN;
}

/** The numbers on a line. Minus infinity passes, since that is how some tools write zero in decibels. */
export function parseNumbers(content: string, place: FileLine): number[] {
  const fields = splitFields(content);
  const numbers = fields.map(toNumber);
  const bad = numbers.findIndex((value) => !(value < Number.POSITIVE_INFINITY));
  if (bad >= 0) refuse(place, `${quote(fields[bad])} is not a finite number.`);
  const withComma = content.includes('.') ? fields.find((field) => field.includes(',')) : undefined;
  if (withComma !== undefined) {
    refuse(place, `${quote(withComma)} is ambiguous on a line that also has points. Write decimal points only.`);
  }
  return numbers;
}

/** A growing list at 8 bytes a number. */
export class NumberList {
  private store = new Float64Array(16);
  length = 0;

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  values(): Float64Array {
    return this.store.subarray(0, this.length);
  }
}
