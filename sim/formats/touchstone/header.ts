import { quote } from '../../base/input-error.js';
import { foldName, matchName } from '../../base/spelling.js';
import { type FileLine, refuse } from '../lines.js';
import type { NetworkParameter, Touchstone } from './network.js';
import { parseNumbers, toNumber } from './numbers.js';

/** Converting a matrix takes the cube of this in steps. */
export const MAX_PORTS = 512;

/** The `#` line. */
export interface OptionLine {
  hertzPerUnit: number;
  parameter: NetworkParameter;
  format: Touchstone['format'];
  /** One for all ports, or one for each; none if the line has no R. CST writes 0 for data that it has not renormalised. */
  references: { re: number; im: number }[];
}

/** The bracketed keywords of version 2. */
export interface Keywords {
  version?: string;
  ports?: number;
  points?: number;
  order?: '12_21' | '21_12';
  matrix?: 'full' | 'lower' | 'upper';
  referencesOhm?: number[];
}

const HERTZ_PER_UNIT = new Map(Object.entries({ HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9, THZ: 1e12 }));
const PARAMETERS = ['S', 'Z', 'Y', 'H', 'G'] as const;
const FORMATS = ['RI', 'MA', 'DB'] as const;

/** `50`, `50ohm`, or scikit-rf's `(30-10j)`. */
function parseReference(word: string): { re: number; im: number } | undefined {
  const [, real, imaginary = '0'] = /^\(?(.+?)(?:(?<!E)([+-][^+-]+(?:E[+-]\d+)?)J)?\)?(?:OHMS?)?$/.exec(word) ?? [];
  const reference = { re: toNumber(real ?? ''), im: toNumber(imaginary) };
  return Number.isFinite(reference.re + reference.im) ? reference : undefined;
}

/** The options, in any order; undefined for a line that names none of them and so is only a remark. */
export function parseOptions(content: string, place: FileLine): OptionLine | undefined {
  const words = content
    .slice(1, 4096)
    .toUpperCase()
    .replace(/\bR(?=[\d(])/, 'R ')
    .split(/[\s;=]|(?<!\d),|,(?!\d)/)
    .filter((word) => word !== '' && !/^(OHMS?|Ω)$/.test(word));
  const options: OptionLine = { hertzPerUnit: 1e9, parameter: 'S', format: 'MA', references: [] };
  const seen = new Set<string>();
  const unknown = words.filter((word) => {
    const reference = seen.has('R') && word.length < 64 ? parseReference(word) : undefined;
    if (reference) options.references.push(reference);
    const setting = Object.entries({
      hertzPerUnit: HERTZ_PER_UNIT.get(word),
      parameter: matchName(word, PARAMETERS),
      format: matchName(word, FORMATS),
    }).find(([, value]) => value !== undefined);
    const key = setting?.[0] ?? word;
    if (!setting && word !== 'R') return !reference;
    if (seen.has(key)) refuse(place, `${word} contradicts or repeats an earlier word of the option line.`);
    seen.add(key);
    if (setting) Object.assign(options, { [key]: setting[1] });
    return false;
  });
  if (unknown.length > 0 && seen.size === 0) return undefined;
  if (unknown.length > 0) {
    refuse(place, `${quote(unknown[0])} has no meaning on an option line, which reads like "# GHz S MA R 50".`);
  }
  if (options.references.some(({ re, im }) => re < 0 || (re === 0 && im !== 0)))
    refuse(place, 'the reference resistance must be above 0.');
  return options;
}

function parseCount(argument: string, keyword: string, most: number, place: FileLine): number {
  const count = toNumber(argument);
  if (Number.isInteger(count) && count >= 1 && count <= most) return count;
  return refuse(place, `[${keyword}] must be a whole number from 1 to ${most}; got ${quote(argument)}.`);
}

function parseWord<Word extends string>(
  argument: string,
  keyword: string,
  words: readonly Word[],
  place: FileLine,
): Word {
  return (
    matchName(argument.replace(',', '.'), words) ??
    refuse(place, `[${keyword}] ${quote(argument)} is not supported; it must be one of ${words.join(', ')}.`)
  );
}

/** What one keyword line says about the data that follow. */
export function parseKeyword(keyword: string, argument: string, place: FileLine): Keywords {
  switch (foldName(keyword)) {
    case 'version':
      return { version: parseWord(argument === '2' ? '2.0' : argument, keyword, ['2.0', '2.1'], place) };
    case 'numberofports':
      return { ports: parseCount(argument, keyword, MAX_PORTS, place) };
    case 'numberoffrequencies':
      return { points: parseCount(argument, keyword, 1e9, place) };
    case 'numberofnoisefrequencies':
      return {};
    case 'twoportdataorder':
      return { order: parseWord(argument, keyword, ['12_21', '21_12'], place) };
    case 'matrixformat':
      return { matrix: parseWord(argument, keyword, ['full', 'lower', 'upper'], place) };
    case 'reference':
      return { referencesOhm: parseNumbers(argument, place) };
    case 'mixedmodeorder':
      return refuse(place, 'mixed-mode data ([Mixed-Mode Order]) are not supported. Export single-ended ports.');
    default:
      return refuse(place, `the keyword ${quote(`[${keyword}]`)} is not supported.`);
  }
}
