import { quote } from '../base/input-error.js';
import { matchName, suggestName } from '../base/spelling.js';
import { formatQuantity, parseQuantity } from '../base/units.js';
import type { TableCurve } from '../model/varactor/varactor.js';
import { type CsvKind, type CsvRow, type CsvTable, isCsvTable, numericCell, parseCsvTable } from './csv-reader.js';
import { type CvSample, curveThrough } from './cv-curve.js';
import { refuse } from './lines.js';

/** One capacitance column of a C–V table. */
export interface CvColumn {
  /** The header, without its unit. */
  readonly name: string;
  readonly curve: TableCurve;
  /** What was assumed or changed. */
  readonly notes: readonly string[];
}

/** No varactor lies outside this, so a value that does is in another unit. */
export const PLAUSIBLE_CAPACITANCE_F = { min: 1e-16, max: 1e-7 };

const VOLTAGE = /^(m?v|[vu]_?(r|d|dc|rev|bias|tune|t)?)(?![a-z\d])|^dcv|volt|bias|spannung|tension|[([]m?v[)\]]/i;
const CAPACITANCE = /^c_?(t|j|p|d|s|tot|total|var|min|typ|max)?(?![a-z])|^cap|capacit|kapazit/i;
const FARADS = /(?:[^a-z\d]|^(?=[fpnuµμ]f)|capacitance|^c(?=[pf]f))([fpnuµμ]?)f(?![a-z\d]|\s?=)/i;
const NO_VALUE = /^(|[-–—]|n\/?a|nan)$/i;

function capacitanceUnit(name: string): string | undefined {
  const prefix = FARADS.exec(name)?.[1] ?? /(femto|pico|nano|)farad/i.exec(name)?.[1].slice(0, 1);
  return prefix === undefined ? undefined : prefix && `${prefix}F`;
}

const isCapacitance = (name: string): boolean => CAPACITANCE.test(name) || capacitanceUnit(name) !== undefined;
/** The names that a tester gives to the terminals of its bias. */
const TERMINAL_VOLTAGE = /^v(g|gs|gb|ds|a|k|ak|ka|\d|force|mon|meas)$/i;
const isVoltage = (name: string): boolean => VOLTAGE.test(name) && !isCapacitance(name);

export const CV_TABLE: CsvKind = {
  example: 'Bias (V), C (pF)',
  isHeader: (cells) =>
    cells.some(isVoltage) || (cells.some(isCapacitance) && cells.some((name) => TERMINAL_VOLTAGE.test(name))),
};

const NAMES_LINE = /^[ "]*DataName[ "]*[,;\t]/im;
const SET_UP_LINE = /^[ "]*(SetupTitle|\w+Test|\w+Parameter|MetaData|AnalysisSetup|Dimension\d)\b/i;

/** Keysight EasyEXPERT starts every line with its purpose, and puts its set-up above each table. */
function withoutSetUp(text: string): string {
  if (!NAMES_LINE.test(text)) return text;
  let inTable = false;
  return text.replace(/.+/g, (line) => {
    inTable = NAMES_LINE.test(line) || (inTable && !SET_UP_LINE.test(line));
    return inTable ? line.replace(/^[^,;\t\d]*[,;\t]/, '') : '';
  });
}

export function isCvTable(text: string): boolean {
  return isCsvTable(withoutSetUp(text), CV_TABLE);
}

/** Whether it also names a capacitance, and is not only some table against voltage. */
export function namesCapacitance(text: string): boolean {
  return isCsvTable(withoutSetUp(text), {
    ...CV_TABLE,
    isHeader: (cells) => CV_TABLE.isHeader(cells) && cells.some(isCapacitance),
  });
}

/** Testers also list the test signal's level, and other voltages that stay put. */
function biasColumn({ header, rows }: CsvTable): number {
  const where = (test: (name: string) => boolean): number[] =>
    [...header.cells.keys()].filter((at) => test(header.cells[at]));
  const named = header.cells.some(isVoltage) ? where(isVoltage) : where((name) => TERMINAL_VOLTAGE.test(name));
  const swept = named.filter((at) => rows.some(({ cells }) => cells[at] !== rows[0].cells[at]));
  const [first, second] = swept.length > 0 ? swept : named;
  if (second === undefined) return first;
  const both = `${quote(header.cells[first])} and ${quote(header.cells[second])}`;
  return refuse(header, `both ${both} could be the bias. Keep one of them.`);
}

/** A cell's own unit, if it has one, counts before its column's. */
function readCell(table: CsvTable, row: CsvRow, column: number, unit: 'V' | 'F', columnUnit = ''): number {
  const cell = numericCell(table, row, column);
  const what = `${row.file}:${row.line}: ${quote(table.header.cells[column])}`;
  if (unit === 'F' && /\d ?F$/.test(cell)) return parseQuantity(cell.slice(0, -1), unit, what);
  return parseQuantity(/[\d.]$/.test(cell) ? cell + columnUnit : cell, unit, what);
}

function readSamples(table: CsvTable, voltageColumn: number, column: number): CvSample[] {
  const names = table.header.cells;
  const voltageUnit = /(?<![a-z])mv(?![a-z])|millivolt/i.test(names[voltageColumn]) ? 'mV' : '';
  const unit = capacitanceUnit(names[column]);
  const filled = table.rows.filter(({ cells }) => !NO_VALUE.test(cells[column] ?? ''));
  return filled.map((row) => {
    const biasV = readCell(table, row, voltageColumn, 'V', voltageUnit);
    const capacitanceF = readCell(table, row, column, 'F', unit);
    if (capacitanceF <= 0) refuse(row, `a capacitance must be above 0; got ${quote(row.cells[column])}.`);
    if (capacitanceF < PLAUSIBLE_CAPACITANCE_F.min || capacitanceF > PLAUSIBLE_CAPACITANCE_F.max) {
      const cause =
        unit === undefined
          ? `the unit of ${quote(row.cells[column])} is not given`
          : `${formatQuantity(capacitanceF, 'F')} is not a varactor's capacitance`;
      refuse(row, `${cause}. Put the right unit in the header on line ${table.header.line}, as in "C (pF)".`);
    }
    return { row, biasV, capacitanceF };
  });
}

/** The columns named as capacitances or, if none is, all but the voltage: datasheets head them with part numbers. */
function capacitanceColumns(names: readonly string[], voltageColumn: number): number[] {
  const others = names.map((_, column) => column).filter((column) => column !== voltageColumn && names[column] !== '');
  const named = others.filter((column) => isCapacitance(names[column]));
  return named.length > 0 ? named : others;
}

/** Every capacitance column of a C–V table, or only the one called `wanted`. */
export function parseCvTable(text: string, file: string, wanted?: string): CvColumn[] {
  const table = parseCsvTable(withoutSetUp(text), file, CV_TABLE);
  const { header } = table;
  const voltageColumn = biasColumn(table);
  const names = header.cells.map(
    (name) => name.replace(/[ _/]?[([]?(?<![a-z\d])[fpnuµμ]?f[)\]]?$/i, '').trim() || name,
  );
  const columns = capacitanceColumns(header.cells, voltageColumn);
  const chosen = columns.filter((column) => !wanted || matchName(wanted, [names[column], header.cells[column]]));
  if (chosen.length === 0) {
    const choices = columns.map((column) => names[column]);
    refuse(
      header,
      wanted ? `no column is called ${quote(wanted)}. ${suggestName(wanted, choices)}` : 'no column holds capacitance.',
    );
  }
  return chosen.map((column) => {
    const notes: string[] = [];
    const curve = curveThrough(readSamples(table, voltageColumn, column), notes);
    if (!(curve.capacitanceF[0] > curve.capacitanceF[curve.biasV.length - 1])) {
      refuse(header, `${quote(names[column])} needs at least two rows, with different voltages and capacitances.`);
    }
    return { name: names[column], curve, notes };
  });
}
