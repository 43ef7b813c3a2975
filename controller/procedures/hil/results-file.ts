import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import { type CsvCell, formatCsv } from '../../../sim/formats/csv-writer.js';
import { readText } from '../../config/files/read-text.js';
import { formatVersion } from '../../config/files/schemas.js';
import type { CaseResult, HilOutcome } from './result.js';

export const REPORT_NAMES = {
  junit: 'junit.xml',
  report: 'report.html',
  json: 'results.json',
  csv: 'results.csv',
  gainCsv: 'gain.csv',
} as const;

export function verdictOf({ passed, skipped }: Pick<CaseResult, 'passed' | 'skipped'>): 'pass' | 'skip' | 'fail' {
  return passed ? 'pass' : skipped ? 'skip' : 'fail';
}

/** The outcome without its curves, which other files hold. */
export function resultsJson(outcome: HilOutcome): string {
  const steps = outcome.steps.map(({ measurement, gain, ...step }) => ({
    ...step,
    label: (measurement ?? gain)?.label,
  }));
  return `${JSON.stringify({ ...outcome, steps }, null, 2)}\n`;
}

const CASE_COLUMNS = ['case', 'name', 'backend', 'thetaDeg', 'phiDeg'];

function caseCells({ backend }: HilOutcome, { name, direction }: CaseResult, index: number): CsvCell[] {
  return [index + 1, name, backend, direction?.thetaDeg, direction?.phiDeg];
}

/** A row for each figure, and one for a case that has none. */
export function resultsCsv(outcome: HilOutcome): string {
  const rows = outcome.steps.flatMap((step, index) => {
    const { check, band, findings, skipped, failures } = step;
    const start = [...caseCells(outcome, step, index), band?.lowHz, band?.highHz, check, verdictOf(step)];
    if (findings.length === 0) return [[...start, null, skipped ?? failures.join(' '), null, null, null]];
    return findings.map(({ figure, what, value, saw, limit, passed }) => [
      ...start,
      ...[figure, value === undefined ? `${what}: ${saw}` : what, value, limit, passed],
    ]);
  });
  const header = [...CASE_COLUMNS, 'lowHz', 'highHz', 'check', 'verdict', 'figure', 'what', 'value', 'limit', 'passed'];
  return formatCsv([header, ...rows]);
}

const GAIN_CURVES = [
  'frequencyHz',
  'retunedDb',
  'frozenDb',
  'predictedRetunedDb',
  'predictedFrozenDb',
  'broadsideS21Db',
] as const;

/** A row for each frequency of each gain case. */
export function gainCsv(outcome: HilOutcome): string {
  const rows = outcome.steps.flatMap((step, index) => {
    const { gain } = step;
    const cellsAt = (point: number): CsvCell[] => GAIN_CURVES.map((curve) => Number(gain?.[curve][point].toFixed(4)));
    return gain?.frequencyHz.map((_, point) => [...caseCells(outcome, step, index), ...cellsAt(point)]) ?? [];
  });
  return formatCsv([[...CASE_COLUMNS, ...GAIN_CURVES], ...rows]);
}

const finding = z.looseObject({
  what: z.string(),
  saw: z.string(),
  limit: z.string().nullable(),
  passed: z.boolean(),
  figure: z.string().optional(),
  // JSON has null for a figure that is not finite.
  value: z.union([z.number(), z.null().transform(() => Number.NaN)]).optional(),
});

const storedOutcome = z.looseObject({
  formatVersion: formatVersion(),
  name: z.string(),
  passed: z.boolean(),
  summary: z.string(),
  startedAt: z.string(),
  rig: z.string(),
  design: z.string(),
  backend: z.string(),
  calibration: z.string().nullable(),
  steps: z.array(
    z.looseObject({
      name: z.string(),
      passed: z.boolean(),
      skipped: z.string().nullable(),
      failures: z.array(z.string()),
      findings: z.array(finding),
    }),
  ),
});

/** Reads a run's `results.json`, given the file or its folder. What `tcda hil run --json` prints will do too. */
export function readHilResults(given: string): HilOutcome {
  const isFolder = existsSync(given) && statSync(given).isDirectory();
  const path = isFolder ? join(given, REPORT_NAMES.json) : given;
  const text = readText(path);
  const refusal = (why: string): InputError => new InputError(`${path} is not the results of a test run: ${why}`);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (error) {
    throw refusal(`${messageOf(error)}.`);
  }
  const { data, error } = storedOutcome.safeParse(json);
  if (data) return data as unknown as HilOutcome;
  const [{ path: key, message }] = error.issues;
  throw refusal(`${key.join('.')} ${message}`.trim());
}
