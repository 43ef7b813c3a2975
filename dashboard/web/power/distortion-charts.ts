import type { Distortion } from '../../../sim/distortion/distortion.js';
import { frequencyAxis } from '../match/charts.js';
import type { Axis, Chart, Trace } from '../plot/chart.js';
import { fixed } from '../text/format.js';

/** Keeps a null of a harmonic, or a peak of the intercept, from flattening the rest. */
const WIDEST_SPAN_DB = 100;

function levelChart({ frequencyHz }: Distortion, summary: string, traces: Trace[], unit: 'dBc' | 'dBm'): Chart {
  const known = traces.flatMap(({ y }) => y.filter((level) => level !== null));
  const levels = known.length > 0 ? known : [0];
  const [low, high] = [10 * Math.floor(Math.min(...levels) / 10), 10 * Math.floor(Math.max(...levels) / 10) + 10];
  const y: Axis = {
    range: unit === 'dBc' ? [Math.max(low, high - WIDEST_SPAN_DB), high] : [low, Math.min(high, low + WIDEST_SPAN_DB)],
    tick: fixed,
    reading: (level) => `${fixed(level, 1)} ${unit}`,
    difference: (by) => `${fixed(by, 1)} dB`,
  };
  const x = frequencyAxis({ lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] });
  return { summary, x, y, traces };
}

export function harmonicsChart(distortion: Distortion): Chart {
  const { frequencyHz: x, secondHarmonicDbc, thirdHarmonicDbc } = distortion;
  const traces: Trace[] = [
    { label: 'Second', column: 'predictedSecondHarmonicDbc', colour: 'predicted', x, y: secondHarmonicDbc },
    {
      label: 'Third',
      column: 'predictedThirdHarmonicDbc',
      colour: 'reference',
      look: 'dashed',
      x,
      y: thirdHarmonicDbc,
    },
  ];
  return levelChart(distortion, 'Predicted harmonics against carrier frequency', traces, 'dBc');
}

export function interceptChart(distortion: Distortion): Chart {
  const { frequencyHz: x, inputIp3Dbm, validToDbm } = distortion;
  const traces: Trace[] = [
    { label: 'Input intercept', column: 'predictedInputIp3Dbm', colour: 'predicted', x, y: inputIp3Dbm },
    { label: 'Expansion holds to', column: 'validToDbm', colour: 'limit', look: 'dashed', x, y: validToDbm },
  ];
  return levelChart(distortion, 'Predicted third-order intercept against carrier frequency', traces, 'dBm');
}
