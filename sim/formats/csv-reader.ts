import { CsvError, parse } from 'csv-parse/sync';
import { quote } from '../base/input-error.js';
import { narrowed } from './decode.js';
import { type FileLine, refuse } from './lines.js';

export interface CsvRow extends FileLine {
  readonly cells: readonly string[];
}

export interface CsvTable {
  readonly header: CsvRow;
  readonly rows: readonly CsvRow[];
  /** Whether some number shows beyond doubt that the file's commas are decimal. */
  readonly decimalComma: boolean;
}

/** How to know one kind of table. */
export interface CsvKind {
  isHeader(cells: readonly string[]): boolean;
  /** A header to show in messages. */
  readonly example: string;
}

const MAX_ROWS = 1_000_000;
const MAX_COLUMNS = 1000;
const MAX_ROW_CHARACTERS = 65_536;
/** The header is looked for this far down, not counting empty lines. */
const HEAD_LINES = 200;

/** In order of preference: a file with semicolons may well have commas in its numbers. */
const DELIMITERS = ['\t', ';', ',', '|', ' '];
/** Not a spreadsheet's `#N/A` or `#REF!`, which stands for a lost value. */
const COMMENT = /^(#(?!N\/A|[A-Z/0]+[!?])|!|\/\/)/;
const RULE = /^[-=:]*$/;
const UNIT = /^[([]?(m?v|volts?|[fpnuµ]?f|m?s|min|utc|deg|rad|°|-|)[)\]]?$/i;
const STARTS_AS_NUMBER = /^[+\-−]?[.,]?\d/;
const MAY_BE_THOUSANDS = /^[+\-−]?[1-9]\d{0,2}[.,]\d{3}(?!\d)/;

function parseRecords(text: string, delimiter: string, visit: (cells: string[], line: number) => void): void {
  // In a table aligned with spaces, a bracketed unit still belongs to the name before it.
  const spaced = (): string => text.replace(/ +/g, ' ').replace(/^ | $| (?=[([])/gm, '');
  parse(delimiter === ' ' ? spaced() : text, {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    ltrim: delimiter === ',' || delimiter === ';',
    max_record_size: MAX_ROW_CHARACTERS,
    ignore_last_delimiters: MAX_COLUMNS,
    on_record: (record: string[], { lines }) => {
      const cells = record.map((cell) => narrowed(cell).trim());
      visit(cells.slice(0, cells.findLastIndex(Boolean) + 1), lines);
      return null;
    },
  });
}

function splitLine(content: string, delimiter: string): string[] {
  let found: string[] = [];
  try {
    parseRecords(content.replace(/^# ?/, ''), delimiter, (cells) => {
      found = cells;
    });
  } catch (error) {
    // Only a title can fail here, by a stray quotation mark; rows are parsed again in earnest.
    if (!(error instanceof CsvError)) throw error;
  }
  return found;
}

function withUnit(name: string, unit = ''): string {
  const bare = (text: string): string => text.replace(/[()[\]]/g, '').toLowerCase();
  return bare(name).endsWith(` ${bare(unit)}`) ? name : `${name} ${unit}`.trim();
}

/** The last header above the first row of numbers, with any row of units beneath it folded in. */
function findHeader(
  head: readonly (readonly [number, string])[],
  delimiter: string,
  kind: CsvKind,
): Omit<CsvRow, 'file'> | undefined {
  let header: Omit<CsvRow, 'file'> | undefined;
  for (const [index, content] of head) {
    const cells = splitLine(content, delimiter);
    if (cells.length < 2) continue;
    if (header && cells.filter((cell) => STARTS_AS_NUMBER.test(cell)).length > 1) return header;
    if (header?.line === index && cells.every((cell) => UNIT.test(cell))) {
      const units = cells.map((cell) => (cell === '-' ? '' : cell));
      header = { line: index + 1, cells: header.cells.map((name, column) => withUnit(name, units[column])) };
    } else if (kind.isHeader(cells)) header = { line: index + 1, cells };
  }
  return undefined;
}

function findLayout(text: string, kind: CsvKind): { delimiter: string; header: Omit<CsvRow, 'file'> } | undefined {
  const lines = text.slice(0, 4 * MAX_ROW_CHARACTERS).split('\n');
  const head = [...lines.entries()].filter(([, content]) => content !== '').slice(0, HEAD_LINES);
  for (const delimiter of DELIMITERS) {
    const header = findHeader(head, delimiter, kind);
    if (header) return { delimiter, header };
  }
  return undefined;
}

export function isCsvTable(text: string, kind: CsvKind): boolean {
  return findLayout(text, kind) !== undefined;
}

function readRows(text: string, delimiter: string, header: CsvRow, maxRows: number): CsvRow[] {
  const { file } = header;
  let start = 0;
  for (let line = 0; line < header.line; line++) start = text.indexOf('\n', start) + 1;
  const rows: CsvRow[] = [];
  try {
    // A spreadsheet may save a million rows of bare separators, which the parser passes over far faster when empty.
    parseRecords(text.slice(start).replace(/^[,;\t ]+$/gm, ''), delimiter, (cells, offset) => {
      const repeatsHeader = header.cells.every((name, column) => name === cells[column]);
      if (cells.every((cell) => RULE.test(cell)) || COMMENT.test(cells[0]) || repeatsHeader) return;
      const row = { file, line: header.line + offset, cells };
      if (rows.push(row) > maxRows) refuse(row, `the table has over ${maxRows} rows.`);
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const place = { file, line: (rows.at(-1) ?? header).line + 1 };
    refuse(place, `a quotation mark is never closed, or a row has over ${MAX_ROW_CHARACTERS} characters.`);
  }
  return rows;
}

/** A table as people save it: any separator, titles above, blank rows, comments, and notes below. */
export function parseCsvTable(text: string, file: string, kind: CsvKind, maxRows = MAX_ROWS): CsvTable {
  const layout = findLayout(text, kind);
  if (!layout) {
    refuse({ file, line: 1 }, `found no header such as "${kind.example}" with rows of numbers below it.`);
  }
  const header = { file, ...layout.header };
  const all = readRows(text, layout.delimiter, header, maxRows);
  const isNote = ({ cells }: CsvRow): boolean =>
    /^[\p{L}*]/u.test(cells[0]) && !cells.some((cell) => STARTS_AS_NUMBER.test(cell));
  const rows = all.slice(0, all.findLastIndex((row) => !isNote(row)) + 1);
  if (rows.length === 0) refuse(header, 'no rows of numbers follow this header.');
  const wide = rows.find(({ cells }) => cells.length > header.cells.length);
  if (wide) {
    const hint = layout.delimiter === ',' ? ' With decimal commas, separate the columns by semicolons.' : '';
    refuse(wide, `this row has ${wide.cells.length} cells, but the header has ${header.cells.length}.${hint}`);
  }
  const showsComma = (cell: string): boolean => /^[+\-−]?\d*,\d/.test(cell) && !MAY_BE_THOUSANDS.test(cell);
  return { header, rows, decimalComma: rows.some(({ cells }) => cells.some(showsComma)) };
}

/** A cell for `parseQuantity`, with the doubt over `1,234` settled by the rest of the table where it can be. */
export function numericCell({ decimalComma }: CsvTable, row: CsvRow, column: number): string {
  const cell = row.cells[column] ?? '';
  if (!decimalComma) return cell;
  if (MAY_BE_THOUSANDS.test(cell) && cell.includes('.')) {
    refuse(row, `${quote(cell)} is ambiguous in a table with decimal commas. Use one decimal mark throughout.`);
  }
  return cell.replace(',', '.');
}
