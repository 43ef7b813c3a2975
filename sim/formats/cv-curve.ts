// From measured or digitised points to one curve that falls with reverse bias.
import { formatQuantity } from '../base/units.js';
import type { TableCurve } from '../model/varactor/varactor.js';
import { type FileLine, refuse } from './lines.js';

export interface CvSample {
  readonly row: FileLine;
  readonly biasV: number;
  readonly capacitanceF: number;
}

/** A measured curve may rise by this fraction through noise; it is then held level. */
const NOISE_FRACTION = 0.01;
/** Points that a second sweep or a digitiser puts at nearly one bias may differ by this fraction, and are averaged. */
const SCATTER_FRACTION = 0.05;
/** "Nearly one bias", as a share of the highest. */
const NEAR_SHARE = 0.02;
/** A source's offset, or a digitiser's slip, can put the 0 V point this far into forward bias. */
const OFFSET_V = 0.1;

const byBias = (a: CvSample, b: CvSample): number => a.biasV - b.biasV;

/** Of a sweep through 0 V, the reverse side is that where the capacitance is lower. */
function withoutForwardBias(samples: readonly CvSample[], notes: string[]): CvSample[] {
  const side = (sign: number): CvSample[] =>
    samples.map((sample) => ({ ...sample, biasV: sign * sample.biasV + 0 })).sort(byBias);
  const [upward, downward] = [side(1), side(-1)];
  const isUpward = upward[upward.length - 1].capacitanceF < upward[0].capacitanceF;
  const sorted = isUpward ? upward : downward;
  const forward = sorted.filter(({ biasV }) => biasV < 0);
  const reverse = sorted.slice(forward.length);
  const [before, after] = [forward[forward.length - 1], reverse[0]];
  const isOffset = forward[0].biasV >= -OFFSET_V;
  if (!isOffset && reverse.filter(({ biasV }) => biasV > 0).length < 3) {
    refuse(
      upward[0].row,
      'the table has voltages of both signs, so which are reverse bias is ambiguous. Remove the forward-bias rows.',
    );
  }
  if (!isUpward) notes.push('Negative voltages were read as reverse bias.');
  notes.push(`${forward.length} row(s) in forward bias were left out.`);
  if (after.biasV === 0 || before.biasV < -OFFSET_V) return reverse;
  const share = before.biasV / (before.biasV - after.biasV);
  const capacitanceF = before.capacitanceF + share * (after.capacitanceF - before.capacitanceF);
  notes.push('The value at 0 V was interpolated.');
  return [{ row: before.row, biasV: 0, capacitanceF }, ...reverse];
}

/** Reverse bias as positive volts, rising. */
function inReverseBias(samples: readonly CvSample[], notes: string[]): CvSample[] {
  const negative = samples.some(({ biasV }) => biasV < 0);
  if (negative && samples.some(({ biasV }) => biasV > 0)) return withoutForwardBias(samples, notes);
  if (negative) notes.push('Negative voltages were read as reverse bias.');
  return samples.map((sample) => ({ ...sample, biasV: Math.abs(sample.biasV) })).sort(byBias);
}

/** Whether the points disagree by more than noise. Refuses them if by more than scatter too. */
function isScattered(samples: readonly CvSample[]): boolean {
  const nearV = NEAR_SHARE * (samples.at(-1)?.biasV ?? 0);
  let [lowest, first] = [samples[0], samples[0]];
  let scattered = false;
  for (const sample of samples) {
    const { row, biasV, capacitanceF } = sample;
    if (biasV !== first.biasV) first = sample;
    if (Math.abs(capacitanceF / first.capacitanceF - 1) > SCATTER_FRACTION) {
      refuse(row, `${biasV} V has another capacitance on line ${first.row.line}. Keep one of them.`);
    }
    const allowed = biasV - lowest.biasV <= nearV ? SCATTER_FRACTION : SCATTER_FRACTION / 2;
    if (capacitanceF > lowest.capacitanceF * (1 + allowed)) {
      const rise = `from ${formatQuantity(lowest.capacitanceF, 'F')} to ${formatQuantity(capacitanceF, 'F')}`;
      refuse(row, `capacitance rises ${rise} at ${biasV} V, but a varactor's falls with reverse bias.`);
    }
    scattered ||= capacitanceF !== first.capacitanceF || capacitanceF > lowest.capacitanceF * (1 + NOISE_FRACTION);
    if (capacitanceF <= lowest.capacitanceF) lowest = sample;
  }
  return scattered;
}

/** Pools neighbours that share a bias or rise into their mean, which is the falling curve of least squares. */
function averaged(samples: readonly CvSample[], notes: string[]): TableCurve {
  const pools: { count: number; biasV: number; capacitanceF: number }[] = [];
  const poolLastTwo = (): void => {
    const [a, b] = pools.splice(-2);
    const count = a.count + b.count;
    const mean = (key: 'biasV' | 'capacitanceF'): number => a[key] + ((b[key] - a[key]) * b.count) / count;
    pools.push({ count, biasV: mean('biasV'), capacitanceF: mean('capacitanceF') });
  };
  samples.forEach(({ biasV, capacitanceF }, index) => {
    pools.push({ count: 1, biasV, capacitanceF });
    if (biasV === samples[index - 1]?.biasV) poolLastTwo();
    if (biasV === samples[index + 1]?.biasV) return;
    while (pools.length > 1 && pools[pools.length - 1].capacitanceF > pools[pools.length - 2].capacitanceF)
      poolLastTwo();
  });
  notes.push(`${samples.length} points were averaged into ${pools.length}, where they repeat a bias or rise.`);
  const biasV = pools.map((pool) => pool.biasV);
  // The curve keeps the span that was measured.
  biasV[biasV.length - 1] = samples[samples.length - 1].biasV;
  biasV[0] = samples[0].biasV;
  return { kind: 'table', biasV, capacitanceF: pools.map((pool) => pool.capacitanceF) };
}

function levelled(samples: readonly CvSample[], notes: string[]): TableCurve {
  const [biasV, capacitanceF]: number[][] = [[], []];
  let count = 0;
  for (const sample of samples) {
    if (biasV.at(-1) === sample.biasV) continue;
    const lowestF = capacitanceF.at(-1) ?? sample.capacitanceF;
    if (sample.capacitanceF > lowestF) count++;
    biasV.push(sample.biasV);
    capacitanceF.push(Math.min(lowestF, sample.capacitanceF));
  }
  if (count > 0) notes.push(`${count} value(s) that rose by under ${100 * NOISE_FRACTION}% were held level.`);
  return { kind: 'table', biasV, capacitanceF };
}

/** What is assumed or changed on the way goes into `notes`. */
export function curveThrough(samples: readonly CvSample[], notes: string[]): TableCurve {
  const sorted = inReverseBias(samples, notes);
  return isScattered(sorted) ? averaged(sorted, notes) : levelled(sorted, notes);
}
