import { type ChartCurve, lineChartSvg } from '../../../sim/formats/svg-chart.js';
import type { Measurement } from '../../station/analyser/measurement.js';

/** Curves above this are drawn along the top edge, so that the limit stays readable. */
const HIGHEST_VSWR_SHOWN = 8;

/** The reading over the prediction, against frequency, as inline SVG. */
export function vswrChart({ raw, vswr, predictedVswr, simulated }: Measurement, limit?: number): string {
  const x = raw.frequencyHz.map((hz) => hz / 1e9);
  const [low, high] = [x[0], x[x.length - 1]];
  const curves: ChartCurve[] = [{ name: 'predicted', x, y: predictedVswr, style: 'dashed' }];
  if (vswr) curves.push({ name: simulated ? 'simulated reading' : 'measured', x, y: vswr });
  if (limit) curves.push({ name: 'limit', x: [low, high], y: [limit, limit], style: 'dotted', colour: '#444' });
  const top = Math.min(HIGHEST_VSWR_SHOWN, 1.08 * Math.max(...(vswr ?? []), ...predictedVswr, limit ?? 1));
  return lineChartSvg({ x: { label: 'Frequency (GHz)', low, high }, y: { label: 'VSWR', low: 1, high: top }, curves });
}
