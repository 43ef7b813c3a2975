import { InputError } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';

export interface MenuItem<Value extends string> {
  readonly value: Value;
  readonly label: string;
  readonly hint?: string;
}

/** Whoever answers the questions of `tcda init`. */
export interface Respondent {
  /** The first item is the default. */
  choose<Value extends string>(question: string, items: readonly MenuItem<Value>[]): Promise<Value>;
  /** @param read Throws an `InputError` for an answer that will not do. */
  enter<Value>(question: string, usual: string, read: (text: string) => Value): Promise<Value>;
}

export const TAKES_DEFAULTS: Respondent = {
  choose: async (_question, [first]) => first.value,
  enter: async (_question, usual, read) => read(usual),
};

/** A menu from labels by value. */
export function menuOf<Value extends string>(labels: Readonly<Record<Value, string>>): MenuItem<Value>[] {
  return (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }));
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseQuantity(text, '', 'It');
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    throw new InputError(`Give a whole number from ${least} to ${most}.`);
  };
}

export function matching(pattern: RegExp, form: string): (text: string) => string {
  return (text) => {
    if (pattern.test(text)) return text;
    throw new InputError(`Give ${form}.`);
  };
}
