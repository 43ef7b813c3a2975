import { InputError, quote } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';
import { formatVolts } from '../../config/rig/limits.js';
import type { LineStep } from './steps.js';

const MAX_ANSWER_LENGTH = 200;

/** What the person at the meter said of one line. */
export interface LineVerdict {
  readonly verdict: 'pass' | 'fail' | 'skipped';
  /** Null unless they gave a reading. */
  readonly meterV: number | null;
  /** What a wrong reading suggests, and their own words. */
  readonly note: string;
}

const WORDS = new Map<string, LineVerdict['verdict']>([
  ...['y', 'yes', 'ok'].map((word) => [word, 'pass'] as const),
  ...['n', 'no'].map((word) => [word, 'fail'] as const),
  ...['s', 'skip'].map((word) => [word, 'skipped'] as const),
]);

function likelyCause({ parkedV, expectedV, toleranceV }: LineStep, meterV: number): string {
  if (Math.abs(meterV - parkedV) < toleranceV) return 'It did not move. Check "output", and look for an open line.';
  if (meterV < 0)
    return 'It would forward-bias the diodes. Check the meter\'s leads, the wiring and the sign of "amplifierGain".';
  return `It is ${formatVolts(Math.abs(meterV - expectedV))} off. Check "amplifierGain" and "amplifierOffsetV".`;
}

/** Takes a meter's reading, such as `0,98 V`, or `yes`, `no` or `skip`. A note may follow, after a `;` for a reading. */
export function judgeAnswer(step: LineStep, answer: string): LineVerdict {
  const text = answer.trim().replace(/\s+/g, ' ');
  if (text.length > MAX_ANSWER_LENGTH) throw new InputError(`An answer has at most ${MAX_ANSWER_LENGTH} characters.`);
  const [, word = '', note = ''] = /^([a-z]+)[\s,.:;]*(.*)$/i.exec(text) ?? [];
  const verdict = WORDS.get(word.toLowerCase());
  if (verdict) return { verdict, meterV: null, note };
  if (!/^[+\-−]?[.,]?\d/.test(text)) {
    throw new InputError(`Give the meter's reading in volts, or yes, no or skip; got ${quote(text)}.`);
  }
  const [reading, ...remarks] = text.split(';');
  const meterV = parseQuantity(reading, 'V', 'The reading');
  const isRight = Math.abs(meterV - step.expectedV) <= step.toleranceV + 1e-9;
  const cause = isRight ? '' : likelyCause(step, meterV);
  return { verdict: isRight ? 'pass' : 'fail', meterV, note: `${cause} ${remarks.join(';').trim()}`.trim() };
}
