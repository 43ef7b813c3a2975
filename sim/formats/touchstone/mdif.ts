import { quote } from '../../base/input-error.js';
import { type FileLine, forEachLine, refuse } from '../lines.js';
import { hertzPerUnitIn, isFrequencyName, parseColumnName, type ValuePart } from './column-names.js';
import { type DataColumn, MAX_SWEEPS, type SweepColumns } from './columns.js';
import { type OptionLine, parseOptions } from './header.js';
import { NumberList, parseNumbers } from './numbers.js';
import { toHertz } from './points.js';

/** From BEGIN to END. */
interface MdifBlock extends FileLine {
  readonly name: string;
  readonly variables: readonly string[];
  /** One for each number of a point: a complex column is there twice. */
  readonly titles: { readonly title: string; readonly half?: 0 | 1 }[];
  readonly values: NumberList;
  readonly lines: NumberList;
  options?: OptionLine;
}

const PAIRS = { RI: ['re', 'im'], MA: ['magnitude', 'deg'], DB: ['db', 'deg'] } as const;
const MAX_COMMENTS = 200;
const MAX_VARIABLES = 200;

export function isMdif(head: string): boolean {
  return /^[ \t]*BEGIN[ \t]+\S/im.test(head) && /^[ \t]*%[ \t]*\w/m.test(head);
}

/** The older `n21x n21y` take their meaning from the option line; `(complex)` and its code `(3)` are real and imaginary. */
function takeTitles(block: MdifBlock, content: string): void {
  for (const title of content.slice(1).replace(/, /g, ',').match(/\S+/g) ?? []) {
    const isComplex = /\((complex|3)\)$/i.test(title);
    if (isComplex) block.titles.push({ title, half: 0 }, { title, half: 1 });
    else block.titles.push({ title: title.replace(/\((real|int|[012])\)$/i, '') });
  }
}

function sweepIn(block: MdifBlock, comments: readonly string[]): SweepColumns | undefined {
  const { file, line, titles, variables, options } = block;
  const all = block.values.values();
  const valuesOf = (column: number): Float64Array =>
    new Float64Array(block.lines.length).map((_, point) => all[point * titles.length + column]);
  const frequencyAt = titles.findIndex(({ title }) => isFrequencyName(title));
  if (frequencyAt < 0 || /^n(oise)?data/i.test(block.name)) return undefined;
  const columns = titles.flatMap(({ title, half }, at): DataColumn[] => {
    const [, entry, axis] = /^n(\d\d|\d+_\d+)([xy])$/i.exec(title) ?? [];
    const name = parseColumnName(entry ? `${options?.parameter ?? 'S'}${entry}` : title);
    let part: ValuePart | undefined = half === undefined ? name?.part : PAIRS.RI[half];
    if (entry && !options) refuse(block, `${quote(title)} needs an option line, such as "# GHz S MA R 50".`);
    if (entry && options) part = PAIRS[options.format][Number(/y/i.test(axis))];
    return name ? [{ ...name, part, title, values: valuesOf(at) }] : [];
  });
  if (columns.length === 0) return undefined;
  const hertzPerUnit = hertzPerUnitIn(titles[frequencyAt].title) ?? options?.hertzPerUnit ?? 1;
  const [reference, ...others] = options?.references ?? [];
  if (
    reference &&
    (reference.re === 0 || [reference, ...others].some(({ re, im }) => im !== 0 || re !== reference.re))
  ) {
    refuse(block, 'R must be one resistance above 0.');
  }
  return {
    ...{ file, line, layout: 'MDIF', columns, variables, comments, notes: [] },
    frequencyHz: valuesOf(frequencyAt).map((value) => toHertz(value, hertzPerUnit)),
    lines: block.lines.values(),
    referenceOhm: reference?.re,
    isNormalised: options !== undefined,
  };
}

function takeNumbers({ titles, values, lines }: MdifBlock, content: string, place: FileLine): void {
  if (titles.length === 0) refuse(place, 'no line of column names, starting with %, comes before the data.');
  const numbers = parseNumbers(content, place);
  const held = values.length % titles.length;
  if (held + numbers.length > titles.length) {
    refuse(place, `a point has ${titles.length} numbers, and this line brings it to ${held + numbers.length}.`);
  }
  if (held === 0 && numbers.length > 0) lines.push(place.line);
  for (const value of numbers) values.push(value);
}

/** Every block of network data in an MDIF file, with the VAR values above it. */
export function parseMdifSweeps(text: string, file: string): SweepColumns[] {
  const sweeps: SweepColumns[] = [];
  const comments: string[] = [];
  const variables = new Map<string, string>();
  const skipped = new Set<string>();
  let open: MdifBlock | undefined;
  forEachLine(text, (whole, line) => {
    const place = { file, line };
    const content = whole.split('!', 1)[0].trim();
    if (whole.startsWith('!') && sweeps.length === 0 && comments.length < MAX_COMMENTS)
      comments.push(whole.slice(1).trim());
    if (content === '' || /^REM\b/i.test(content)) return;
    if (/^VAR\s/i.test(content)) {
      const [, name, value] =
        /^VAR\s+([^\s=(]+)(?:\(\w+\))?[\s=]+(.*)/i.exec(content) ?? refuse(place, 'this VAR has no value.');
      variables.set(name, `${name} = ${value.replaceAll('"', '')}`);
      if (variables.size > MAX_VARIABLES) refuse(place, `the file has over ${MAX_VARIABLES} variables.`, 'too_large');
    } else if (/^BEGIN\b/i.test(content)) {
      if (open) refuse(open, 'this block has no END.');
      const [name, values, lines] = [content.slice(5).trim(), new NumberList(), new NumberList()];
      open = { ...place, name, variables: [...variables.values()], titles: [], values, lines };
    } else if (!open) return;
    else if (content.startsWith('%')) takeTitles(open, content);
    // The oldest form is "# AC ( GHZ S MA R 50 FC 1 0 )".
    else if (content.startsWith('#'))
      open.options = parseOptions(content.replace(/\bAC\b|\bFC\b.*|[()]/gi, ' '), place);
    else if (/^END/i.test(content)) {
      if (open.values.length % (open.titles.length || 1) !== 0)
        refuse(place, 'the last point of this block is cut short.');
      const sweep = sweepIn(open, comments);
      if (!sweep) skipped.add(open.name);
      else if (sweeps.push(sweep) > MAX_SWEEPS) refuse(place, `the file holds over ${MAX_SWEEPS} sweeps.`, 'too_large');
      open = undefined;
    } else if (open.titles.length === 0 || isFrequencyName(open.titles[0].title) || /^[-+.\d]/.test(content))
      takeNumbers(open, content, place);
  });
  if (open) refuse(open, 'this block has no END; the file may be cut off.');
  if (sweeps.length === 0) refuse({ file, line: 1 }, 'no block of this MDIF file holds S, Z or Y against frequency.');
  const notes = [...skipped]
    .slice(0, 5)
    .map((name) => `The block ${quote(name)} holds no network data, and was passed over.`);
  return sweeps.map((sweep) => ({ ...sweep, notes }));
}
