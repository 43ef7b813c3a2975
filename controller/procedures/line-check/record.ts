import { formatCsv } from '../../../sim/formats/csv-writer.js';
import { formatVolts } from '../../config/rig/limits.js';
import type { Backend } from '../../config/rig/rig.js';
import type { LineStep } from './steps.js';
import type { LineVerdict } from './verdict.js';

/** One line's row in the record. */
export interface CheckedLine extends LineStep, Omit<LineVerdict, 'verdict'> {
  readonly verdict: LineVerdict['verdict'] | 'not reached';
  /** What the source reported, scaled to the array. It cannot see past its own terminals. */
  readonly readBackV: number | null;
  /** When the answer came, in ISO 8601. */
  readonly at: string | null;
}

/** What a line check found. */
export interface LineCheckResult {
  /** Whether it ran to its end, with some line passed and none failed. */
  readonly passed: boolean;
  readonly rig: string;
  readonly backend: Backend;
  readonly by: string;
  readonly lines: readonly CheckedLine[];
  /** Why it ended early; null if it did not. */
  readonly interrupted: string | null;
  /** The record, as CSV. */
  readonly file: string;
}

export function recordAsCsv({ rig, backend, by, lines }: LineCheckResult): string {
  const keys = ['source', 'output', 'parkedV', 'expectedV', 'readBackV', 'meterV', 'verdict', 'note', 'at'] as const;
  const tidy = <Cell>(cell: Cell): Cell | number => (typeof cell === 'number' ? Number(cell.toFixed(6)) : cell);
  return formatCsv([
    ['channel', ...keys, 'by', 'rig', 'backend'],
    ...lines.map((line) => [line.name, ...keys.map((key) => tidy(line[key])), by, rig, backend]),
  ]);
}

export function describeStep({ name, source, output, expectedV }: LineStep): string {
  return `${name} (${source}, output ${output}) should read ${formatVolts(expectedV)}. Every other line is parked.`;
}

export function describeLine({ name, verdict, meterV, expectedV, note }: CheckedLine): string {
  const seen = meterV === null ? '' : `: read ${formatVolts(meterV)} for ${formatVolts(expectedV)}`;
  return `${verdict === 'fail' ? 'FAIL' : verdict} ${name}${seen}${note && `. ${note}`}`;
}

export function summariseLines({ rig, backend, lines, interrupted }: LineCheckResult): string {
  const words = { pass: 'passed', fail: 'failed', skipped: 'skipped', 'not reached': 'not reached' };
  const counts = Object.entries(words).flatMap(([verdict, word]) => {
    const count = lines.filter((line) => line.verdict === verdict).length;
    return count > 0 ? `${count} ${word}` : [];
  });
  return `Lines of ${rig} (${backend}): ${counts.join(', ')}.${interrupted === null ? '' : ` ${interrupted}`}`;
}
