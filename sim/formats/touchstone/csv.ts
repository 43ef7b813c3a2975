// Analyser traces and solver reports. The general table reader is not used: these titles hold commas, as in S(1,1),
// a sweep may have millions of numbers, and this code must load in a browser.
import { quote } from '../../base/input-error.js';
import { numberOrText } from '../../base/units.js';
import { narrowed } from '../decode.js';
import { type FileLine, forEachLine, refuse } from '../lines.js';
import { barePart, type ColumnName, hertzPerUnitIn, isFrequencyName, parseColumnName } from './column-names.js';
import { type DataColumn, hasReflection, MAX_SWEEPS, type SweepColumns } from './columns.js';
import { NumberList, toNumber } from './numbers.js';
import { toHertz } from './points.js';

interface CsvHeader {
  readonly delimiter: string;
  readonly titles: readonly string[];
  readonly names: readonly (ColumnName | undefined)[];
  readonly frequencyAt: number;
}

/** A header and the numbers under it. */
interface CsvBlock extends CsvHeader, FileLine {
  readonly values: NumberList;
  readonly lines: NumberList;
  /** Set where the cells of the frequency column carry units of their own. */
  inHertz?: boolean;
}

const DELIMITERS = ['\t', ';', ',', '|', ' '];
const MAX_TITLES = 20_000;
const MAX_COMMENTS = 200;
const HEAD_CHARACTERS = 1 << 20;
const STARTS_AS_NUMBER = /^[\s"|]{0,9}[+\-−]?[.,]?\d/;
/** Not a spreadsheet's `#N/A` or `#REF!`, which stands for a lost value. */
const COMMENT = /^(!|#(?![A-Z/0]+[!?]|N\/A)|\/\/)/;
const REFERENCE =
  /\b(?:z0|zo|zref|(?:reference|system|port) impedance|reference)(?: ?[([]ohms?[)\]])?[ \t":=,;]{1,5}(\d+(?:\.\d+)?)[ \t",;]{0,5}(?:ohms?|Ω|$)/i;

/** Quotes keep a cell whole. In a header so do brackets, and a unit in brackets belongs to the name before it. */
function splitCells(content: string, delimiter: string, isHeader: boolean): string[] {
  if (!isHeader && !content.includes('"')) return content.split(delimiter === ' ' ? /\s+/ : delimiter);
  const text = delimiter === ' ' ? content.replace(/\s+/g, ' ').replace(/ (?=[([])/g, '') : content;
  const cells: string[] = [];
  let [start, depth, quoted] = [0, 0, false];
  for (let at = 0; at <= text.length && cells.length <= MAX_TITLES; at++) {
    const mark = text[at];
    if (mark === '"') quoted = !quoted;
    else if (!quoted && (mark === '(' || mark === '[')) depth++;
    else if (!quoted && (mark === ')' || mark === ']')) depth--;
    else if (at === text.length || (mark === delimiter && !quoted && depth <= 0)) {
      cells.push(text.slice(start, at).replaceAll('"', '').trim());
      start = at + 1;
    }
  }
  return cells;
}

function headerIn(content: string): CsvHeader | undefined {
  if (content.length > HEAD_CHARACTERS || !/freq|stimulus|\bf(\b|_)/i.test(content)) return undefined;
  for (const delimiter of DELIMITERS) {
    const titles = splitCells(content.replace(/^(?:[#%]|! ?DATA|!)\s*/, ''), delimiter, true);
    const frequencyAt = titles.findIndex(isFrequencyName);
    if (frequencyAt < 0) continue;
    const named = titles.map(parseColumnName);
    // Bare parts are those of the one trace that the file holds.
    const bare = titles
      .map(barePart)
      .map(
        (part): ColumnName | undefined =>
          part && { parameter: 'S', row: '1', column: '1', part, scale: 1, variation: '' },
      );
    if (named.some(Boolean)) return { delimiter, titles, names: named, frequencyAt };
    if (bare.filter(Boolean).length === 2) return { delimiter, titles, names: bare, frequencyAt };
    if (titles.some((title) => /formatted data/i.test(title))) return { delimiter, titles, names: named, frequencyAt };
  }
  return undefined;
}

/** The header above the first row of numbers, if it is that of network data. */
export function sweepHeaderIn(text: string): CsvHeader | undefined {
  for (const line of text.slice(0, HEAD_CHARACTERS).split('\n', 500)) {
    const header = STARTS_AS_NUMBER.test(line) ? undefined : headerIn(narrowed(line).trim());
    if (header) return header;
  }
  return undefined;
}

/** A damaged row still counts as one, so that it is refused and not passed over. */
function isRow(content: string, { delimiter }: CsvHeader): boolean {
  const isNumber = (cell: string): boolean => STARTS_AS_NUMBER.test(cell);
  return isNumber(content) || content.split(delimiter).filter(isNumber).length > Number(delimiter === ' ');
}

/** The header, with the row of units under it folded in. */
function withUnits(header: CsvHeader, content: string): CsvHeader | undefined {
  const units = splitCells(content, header.delimiter, false).map((unit) => unit.replace(/[^\p{L}°]/gu, ''));
  return headerIn(
    header.titles
      .map((title, column) => `"${title}${units[column] ? ` [${units[column]}]` : ''}"`)
      .join(header.delimiter),
  );
}

function takeRow(block: CsvBlock, content: string, place: FileLine): void {
  const { delimiter, titles, names, frequencyAt } = block;
  const cells = splitCells(content, delimiter, false);
  const count = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  if (count > titles.length || count <= names.findLastIndex(Boolean)) {
    const hint =
      delimiter === ',' && count > titles.length ? ' With decimal commas, separate the columns by semicolons.' : '';
    refuse(place, `this row has ${count} cells, but the header has ${titles.findLastIndex(Boolean) + 1}.${hint}`);
  }
  titles.forEach((title, column) => {
    const cell = cells[column]?.trim() ?? '';
    let value = toNumber(cell);
    if (Number.isNaN(value) && !names[column]) {
      const quantity = numberOrText(cell, column === frequencyAt ? 'Hz' : 'deg');
      if (typeof quantity === 'number') value = quantity;
      if (typeof quantity === 'number' && column === frequencyAt) block.inHertz = true;
    }
    if (Number.isNaN(value) && (names[column] || column === frequencyAt)) {
      refuse(place, `${quote(title)} must be a number; got ${quote(cell)}.`);
    }
    block.values.push(value);
  });
  block.lines.push(place.line);
}

function hertzPerUnitOf(block: CsvBlock, comments: readonly string[], notes: string[]): number {
  const { titles, frequencyAt, values, lines, inHertz } = block;
  const stated = inHertz
    ? 1
    : hertzPerUnitIn(`${titles[frequencyAt]} ${comments.find((line) => /^FREQ UNIT/i.test(line))}`);
  if (stated) return stated;
  if (lines.length > 0 && !(values.values()[(lines.length - 1) * titles.length + frequencyAt] >= 1e6)) {
    refuse(block, `the unit of ${quote(titles[frequencyAt])} is not given. Put it in the header, as in "Freq (GHz)".`);
  }
  notes.push('The frequencies have no unit, so hertz was taken.');
  return 1;
}

/**
 * A block's rows, split by the values of the swept variables. Those stand before the frequency and repeat, or take no
 * more values than there are sweeps; any other column is a result or a count.
 */
function rowGroups({ titles, names, frequencyAt, values, lines, ...place }: CsvBlock): Map<string, number[]> {
  const all = values.values();
  const cell = (row: number, column: number): number => all[row * titles.length + column];
  const rows = Array.from({ length: lines.length }, (_, row) => row);
  const distinct = (column: number): number => new Set(rows.map((row) => cell(row, column))).size;
  const sweeps = rows.length / distinct(frequencyAt);
  const swept = [...titles.keys()].filter((column) => {
    if (names[column] || column === frequencyAt || !Number.isFinite(cell(0, column))) return false;
    return distinct(column) <= Math.max(sweeps, column < frequencyAt ? rows.length - 1 : 0);
  });
  const labels = swept.map((column) => /^(.*?)\s?(?:[([](.*)[)\]])?$/.exec(titles[column].slice(0, 200)) ?? []);
  const groups = new Map<string, number[]>();
  for (const row of rows) {
    const key = labels.map(([, name, unit = ''], k) => `${name} = ${cell(row, swept[k])}${unit}`).join('\n');
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
    if (groups.size > MAX_SWEEPS) refuse(place, `the file holds over ${MAX_SWEEPS} sweeps.`, 'too_large');
  }
  return groups;
}

function sweepsIn(block: CsvBlock, comments: readonly string[]): SweepColumns[] {
  const { file, line, titles, names, frequencyAt } = block;
  if (!names.some(Boolean)) {
    refuse(
      block,
      '"Formatted Data" does not say what it holds. Save Touchstone, or title the columns "re(S11),im(S11)".',
    );
  }
  if (block.lines.length === 0) refuse(block, 'no rows of numbers follow this header.');
  const notes = titles.some(parseColumnName) ? [] : ['The columns name no parameter, so S11 was taken.'];
  const hertzPerUnit = hertzPerUnitOf(block, comments, notes);
  const referenceOhm = comments.map((comment) => Number(REFERENCE.exec(comment)?.[1])).find((ohm) => ohm > 0);
  const variations = new Map<string, [ColumnName, number][]>();
  names.forEach((name, column) => {
    if (name && !variations.get(name.variation)?.push([name, column])) variations.set(name.variation, [[name, column]]);
  });
  const [all, allLines] = [block.values.values(), block.lines.values()];
  return [...rowGroups(block)].flatMap(([key, rows]) => {
    const valuesOf = (column: number): Float64Array =>
      Float64Array.from(rows, (row) => all[row * titles.length + column]);
    const frequencyHz = valuesOf(frequencyAt).map((value) => toHertz(value, hertzPerUnit));
    const lines = Float64Array.from(rows, (row) => allLines[row]);
    return [...variations].map(([variation, members]): SweepColumns => {
      const columns = members.map(([name, at]): DataColumn => ({ ...name, title: titles[at], values: valuesOf(at) }));
      const inTitle = [...variation.matchAll(/([$\w]+) ?= ?'?([^'\s]+)/g)].map(
        ([, name, value]) => `${name} = ${value}`,
      );
      const variables = [...key.split('\n').filter(Boolean), ...inTitle];
      return { file, line, layout: 'CSV', frequencyHz, lines, columns, variables, comments, notes, referenceOhm };
    });
  });
}

/** Every sweep in a table of network data. Of an analyser's channels, the first that holds a reflection is read. */
export function parseCsvSweeps(text: string, file: string): SweepColumns[] {
  const blocks: CsvBlock[] = [];
  const comments: string[] = [];
  let open: CsvBlock | undefined;
  let stray: { place: FileLine; content: string } | undefined;
  forEachLine(text, (written, line) => {
    const [content, place] = [narrowed(written), { file, line }];
    if (/^[-=\s,;"|:]*$/.test(content)) return;
    const header = STARTS_AS_NUMBER.test(content) ? undefined : headerIn(content);
    if (header) {
      stray = undefined;
      if (open?.titles.join() === header.titles.join()) return;
      open = { ...header, ...place, values: new NumberList(), lines: new NumberList() };
      if (blocks.push(open) > MAX_SWEEPS) refuse(place, `the file holds over ${MAX_SWEEPS} sweeps.`, 'too_large');
    } else if (/^[\s,;"]*END[\s,;"]*$/i.test(content)) [open, stray] = [undefined, undefined];
    else if (!open || COMMENT.test(content)) {
      if (blocks[0]?.lines.length || comments.length >= MAX_COMMENTS) return;
      comments.push(content.slice(0, 500).replace(/^[!#]\s*/, ''));
    } else if (isRow(content, open)) {
      if (stray) refuse(stray.place, `${quote(stray.content)} stands among the rows of numbers.`);
      takeRow(open, content, place);
    } else if (open.lines.length === 0) Object.assign(open, withUnits(open, content));
    else stray ??= { place, content };
  });
  const filled = blocks.filter(({ lines }) => lines.length > 0);
  const channels = (filled.length > 0 ? filled : blocks).map((block) => sweepsIn(block, comments.filter(Boolean)));
  const chosen = channels.find(([first]) => hasReflection(first)) ?? channels[0];
  if (channels.length === 1) return chosen;
  const note = `The file holds ${channels.length} tables; only that at line ${chosen[0].line} was taken.`;
  return chosen.map((sweep) => ({ ...sweep, notes: [...sweep.notes, note] }));
}
