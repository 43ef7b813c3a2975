import { quote } from '../../base/input-error.js';
import { type FileLine, refuse } from '../lines.js';

/** Powers of ten. `m` is milli and `f` femto, whatever their case. */
const SCALES: Readonly<Record<string, number>> = {
  t: 12,
  g: 9,
  meg: 6,
  k: 3,
  m: -3,
  u: -6,
  µ: -6,
  n: -9,
  p: -12,
  f: -15,
};
const NUMBER = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:e([+-]?\d{1,3}))?(meg|[tgkmuµnpf]|)[a-zω]*$/;
const TOKEN = /[\d.]+(?:e[+-]?\d+)?[a-zµω]*|[a-z_]\w*|\*\*|[^\s'"]/g;
const MAX_TOKENS = 200;

/** `log` is left out, as simulators disagree on its base. */
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...(['sqrt', 'exp', 'log10', 'abs', 'min', 'max', 'pow'] as const).map((name) => [name, Math[name]] as const),
  ['ln', Math.log],
  ['pwr', (base, exponent) => Math.abs(base) ** exponent],
]);

/** A number such as `110fF`, `.39` or `0.070meg`; NaN for anything else. */
export function spiceNumber(text: string): number {
  const match = NUMBER.exec(text.toLowerCase().replace('μ', 'µ'));
  if (!match) return Number.NaN;
  return Number(`${match[1].replace(',', '.')}e${Number(match[2] ?? 0) + (SCALES[match[3]] ?? 0)}`);
}

/** A number, or arithmetic on numbers and parameters such as `{cunit * 2.5}`. */
export function evaluateExpression(
  given: string,
  parameter: (name: string) => number | undefined,
  place: FileLine,
): number {
  const plain = spiceNumber(given.replace(/^[{']|[}']$/g, ''));
  if (Number.isFinite(plain)) return plain;
  const fail = (cause: string): never => refuse(place, `${quote(given)} is not a number: ${cause}.`);
  // Outside braces, a star and a word that names no parameter are a comment.
  const text = given
    .toLowerCase()
    .replace('μ', 'µ')
    .replace(/ \*\s+([a-z_]\w*)$/, (whole, name) => (parameter(name) === undefined ? '' : whole));
  const tokens = text.replaceAll('{', '(').replaceAll('}', ')').match(TOKEN) ?? [];
  if (tokens.length > MAX_TOKENS) fail(`it has over ${MAX_TOKENS} terms`);
  let at = 0;
  const take = (...wanted: string[]): string | undefined => (wanted.includes(tokens[at]) ? tokens[at++] : undefined);
  const closed = <Value>(value: Value): Value => (take(')') ? value : fail('a bracket is not closed'));
  const operand = (): number => {
    if (take('(')) return closed(sum());
    const token = tokens[at++] ?? fail('a value is missing');
    if (!/^[a-z_]/.test(token)) return spiceNumber(token);
    if (!take('(')) return parameter(token) ?? (token === 'pi' ? Math.PI : fail(`no .PARAM defines ${quote(token)}`));
    const apply = FUNCTIONS.get(token) ?? fail(`${quote(token)} is not worked out. Give this part as a C–V table`);
    const values = [sum()];
    while (take(',')) values.push(sum());
    return apply(...closed(values));
  };
  const power = (): number => {
    const sign = take('+', '-');
    if (sign) return sign === '-' ? -power() : power();
    const base = operand();
    return take('**', '^') ? base ** power() : base;
  };
  const product = (): number => {
    let value = power();
    for (let sign = take('*', '/'); sign; sign = take('*', '/'))
      value = sign === '*' ? value * power() : value / power();
    return value;
  };
  const sum = (): number => {
    let value = product();
    for (let sign = take('+', '-'); sign; sign = take('+', '-')) value += sign === '+' ? product() : -product();
    return value;
  };
  const value = sum();
  if (at < tokens.length) fail(`${quote(tokens[at])} is out of place`);
  return Number.isFinite(value) ? value : fail('it has no finite value');
}
