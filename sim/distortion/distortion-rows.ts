import type { CsvCell } from '../formats/csv-writer.js';
import type { Distortion } from './distortion.js';

const FIGURES = ['secondHarmonicDbc', 'thirdHarmonicDbc', 'inputIp3Dbm', 'vswr', 'vswrShift'] as const;

/** A row for each carrier, under a heading. A cell is empty where the model gives no figure. */
export function distortionRows(distortion: Distortion): CsvCell[][] {
  const { frequencyHz, powerDbm, validToDbm } = distortion;
  const headings = FIGURES.map((name) => `predicted${name[0].toUpperCase()}${name.slice(1)}`);
  return [
    ['frequencyHz', 'powerDbm', ...headings, 'validToDbm'],
    ...frequencyHz.map((hz, at) => [hz, powerDbm, ...FIGURES.map((name) => distortion[name][at]), validToDbm[at]]),
  ];
}
