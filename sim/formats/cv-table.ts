import { quote } from '../base/input-error.js';
import { matchName, suggestName } from '../base/spelling.js';
import { formatQuantity, parseQuantity } from '../base/units.js';
import type { TableCurve } from '../model/varactor/varactor.js';
import { type CsvKind, type CsvRow, type CsvTable, numericCell, parseCsvTable } from './csv-reader.js';
import { refuse } from './lines.js';

/** One capacitance column of a C–V table. */
export interface CvColumn {
  /** The header, without its unit. */
  readonly name: string;
  readonly curve: TableCurve;
  /** What was assumed or changed. */
  readonly notes: readonly string[];
}

interface CvSample {
  readonly row: CsvRow;
  readonly biasV: number;
  readonly capacitanceF: number;
}

/** No varactor lies outside this, so a value that does is in another unit. */
export const PLAUSIBLE_CAPACITANCE_F = { min: 1e-16, max: 1e-7 };
/** A measured curve may rise by this fraction through noise; it is then held level. */
const NOISE_FRACTION = 0.01;

const VOLTAGE = /^(m?v|[vu]_?(r|d|dc|rev|bias|tune|t)?)(?![a-z\d])|volt|bias|spannung|tension|[([]m?v[)\]]/i;
const CAPACITANCE = /^c_?(t|j|p|d|s|tot|total|var|min|typ|max)?(?![a-z])|^cap|capacit|kapazit/i;
const FARADS = /(?:[^a-z\d]|^(?=[fpnuµμ]f)|capacitance|^c(?=[pf]f))([fpnuµμ]?)f(?![a-z\d]|\s?=)/i;
const NO_VALUE = /^(|[-–—]|n\/?a|nan)$/i;

function capacitanceUnit(name: string): string | undefined {
  const prefix = FARADS.exec(name)?.[1] ?? /(femto|pico|nano|)farad/i.exec(name)?.[1].slice(0, 1);
  return prefix === undefined ? undefined : prefix && `${prefix}F`;
}

const isCapacitance = (name: string): boolean => CAPACITANCE.test(name) || capacitanceUnit(name) !== undefined;
const isVoltage = (name: string): boolean => VOLTAGE.test(name) && !isCapacitance(name);

export const CV_TABLE: CsvKind = { example: 'Bias (V), C (pF)', isHeader: (cells) => cells.some(isVoltage) };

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

/** Reverse bias as positive volts, rising. */
function inReverseBias(samples: readonly CvSample[], notes: string[]): CvSample[] {
  const negative = samples.find(({ biasV }) => biasV < 0);
  if (negative && samples.some(({ biasV }) => biasV > 0)) {
    refuse(
      negative.row,
      'the table has voltages of both signs, so which are reverse bias is ambiguous. Remove the forward-bias rows.',
    );
  }
  if (negative) notes.push('Negative voltages were read as reverse bias.');
  return samples.map((sample) => ({ ...sample, biasV: Math.abs(sample.biasV) })).sort((a, b) => a.biasV - b.biasV);
}

function fallingCurve(samples: readonly CvSample[], notes: string[]): TableCurve {
  const [biasV, capacitanceF]: number[][] = [[], []];
  let levelled = 0;
  samples.forEach((sample, index) => {
    const before = samples[index - 1];
    if (before?.biasV === sample.biasV) {
      if (before.capacitanceF === sample.capacitanceF) return;
      refuse(sample.row, `${sample.biasV} V has another capacitance on line ${before.row.line}. Keep one of them.`);
    }
    const lowestF = capacitanceF.at(-1) ?? sample.capacitanceF;
    if (sample.capacitanceF > lowestF * (1 + NOISE_FRACTION)) {
      const rise = `from ${formatQuantity(lowestF, 'F')} to ${formatQuantity(sample.capacitanceF, 'F')}`;
      refuse(sample.row, `capacitance rises ${rise} at ${sample.biasV} V, but a varactor's falls with reverse bias.`);
    }
    if (sample.capacitanceF > lowestF) levelled++;
    biasV.push(sample.biasV);
    capacitanceF.push(Math.min(lowestF, sample.capacitanceF));
  });
  if (levelled > 0) notes.push(`${levelled} value(s) that rose by under ${100 * NOISE_FRACTION}% were held level.`);
  return { kind: 'table', biasV, capacitanceF };
}

/** The columns named as capacitances or, if none is, all but the voltage: datasheets head them with part numbers. */
function capacitanceColumns(names: readonly string[], voltageColumn: number): number[] {
  const others = names.map((_, column) => column).filter((column) => column !== voltageColumn && names[column] !== '');
  const named = others.filter((column) => isCapacitance(names[column]));
  return named.length > 0 ? named : others;
}

/** Every capacitance column of a C–V table, or only the one called `wanted`. */
export function parseCvTable(text: string, file: string, wanted?: string): CvColumn[] {
  const table = parseCsvTable(text, file, CV_TABLE);
  const { header } = table;
  const voltages = header.cells.filter(isVoltage);
  if (voltages.length > 1) {
    refuse(header, `both ${quote(voltages[0])} and ${quote(voltages[1])} could be the bias. Keep one of them.`);
  }
  const voltageColumn = header.cells.findIndex(isVoltage);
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
    const curve = fallingCurve(inReverseBias(readSamples(table, voltageColumn, column), notes), notes);
    if (!(curve.capacitanceF[0] > curve.capacitanceF[curve.biasV.length - 1])) {
      refuse(header, `${quote(names[column])} needs at least two rows, with different voltages and capacitances.`);
    }
    return { name: names[column], curve, notes };
  });
}
