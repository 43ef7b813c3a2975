import type { Prediction } from '../../../controller/planning/plan.js';
import { parseQuantity } from '../../../sim/base/units.js';
import type { Band } from '../../../sim/scan/band.js';
import type { MeasurementMessage, StationInfo } from '../../server/protocol/messages.js';
import type { Axis, Chart, Trace } from '../plot/chart.js';
import { fixed, percent, trimmed } from '../text/format.js';

export type Curves = Pick<Prediction, 'frequencyHz' | 'vswr' | 'efficiency'> &
  Partial<Pick<Prediction, 'coPolarEfficiency'>>;

/** How a measurement is named wherever it is drawn or saved. */
export interface Reading extends MeasurementMessage {
  /** Short, for a legend. */
  readonly name: string;
  /** Start of its column headings. */
  readonly stem: string;
}

export interface MatchData {
  readonly design: StationInfo['design'];
  readonly band: Band;
  readonly predicted?: Curves;
  /** The same direction with the bias left at its broadside value. */
  readonly frozen?: Curves;
  readonly reading?: Reading;
}

/** Keeps one wild point from flattening the rest. */
export const HIGHEST_VSWR_AXIS = 12;

/** A perfect match has an infinite return loss, which neither an axis nor a file can hold. */
const RETURN_LOSS_DB = { highestAxis: 50, highest: 100 };

export function nameReading(measurement: MeasurementMessage): Reading {
  const { simulated, validFor } = measurement;
  if (validFor === 'nothing') {
    const name = simulated ? 'Simulated divider' : 'Divider reading';
    return { ...measurement, name, stem: simulated ? 'simulatedDivider' : 'divider' };
  }
  return {
    ...measurement,
    name: simulated ? 'Simulated sweep' : 'Measured',
    stem: simulated ? 'simulated' : 'measured',
  };
}

function gigahertz(hz: number): string {
  return `${trimmed(hz / 1e9, 6)} GHz`;
}

/** A bare number that is too small to be hertz is in the axis's own gigahertz. */
function parseFrequency(text: string): number {
  const hz = parseQuantity(text, 'Hz', 'The frequency');
  return hz < 1000 && !/[a-z]\s*$/i.test(text) ? Math.round(hz * 1e9) : hz;
}

export function frequencyAxis({ lowHz, highHz }: Band): Axis {
  return {
    range: lowHz === highHz ? [0.99 * lowHz, 1.01 * highHz] : [lowHz, highHz],
    spacePx: 72,
    tick: gigahertz,
    reading: gigahertz,
    entry: { text: gigahertz, parse: parseFrequency },
  };
}

function modelTraces({ predicted, frozen }: MatchData, figure: 'vswr' | 'efficiency', suffix: string): Trace[] {
  const points = (curves?: Curves): Pick<Trace, 'x' | 'y'> => ({
    x: curves?.frequencyHz ?? [],
    y: curves?.[figure] ?? [],
  });
  const traces: Trace[] = [
    { label: 'Predicted', column: `predicted${suffix}`, colour: 'predicted', ...points(predicted) },
    { label: 'Frozen bias', column: `frozen${suffix}`, colour: 'reference', look: 'dashed', ...points(frozen) },
  ];
  return frozen ? traces : traces.slice(0, 1);
}

/** A divider's reading has no VSWR, and so no place on this chart. It is drawn on the Smith chart alone. */
export function vswrChart(data: MatchData): Chart {
  const { design, band, predicted, reading } = data;
  const traces = modelTraces(data, 'vswr', 'Vswr');
  if (reading?.vswr) {
    const { name, stem, frequencyHz, vswr } = reading;
    const label = design.polarisations.length > 1 ? `${name}, ${reading.polarisation} pol` : name;
    traces.push({ label, column: `${stem}Vswr`, colour: 'measured', look: 'dotted', x: frequencyHz, y: vswr });
  }
  const inBand = traces.flatMap(({ x, y }) => y.filter((_, at) => x[at] >= band.lowHz && x[at] <= band.highHz));
  const highest = Math.min(HIGHEST_VSWR_AXIS, Math.max(...inBand.map(Number)));
  return {
    summary: `VSWR against frequency${predicted ? `, predicted at worst ${fixed(Math.max(...predicted.vswr), 2)}` : ''}`,
    x: frequencyAxis(band),
    y: {
      range: [1, Math.ceil(2 * Math.max(design.vswrLimit + 0.25, highest)) / 2],
      tick: (vswr, decimals) => fixed(vswr, Math.max(1, decimals)),
      steps: [0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5],
      reading: (vswr) => fixed(vswr, 2),
    },
    traces,
    limit: { value: design.vswrLimit, label: `limit ${design.vswrLimit}`, missed: 'above' },
  };
}

/** −20 log₁₀ |Γ| in dB, where |Γ| = (VSWR − 1) / (VSWR + 1). It is positive, and higher is better. */
function returnLossDb(vswr: number): number {
  return Math.min(RETURN_LOSS_DB.highest, -20 * Math.log10(1 - 2 / (vswr + 1)));
}

/** The traces of a `vswrChart` as return loss. */
export function returnLossChart({ x, traces: vswrTraces }: Chart, vswrLimit: number): Chart {
  const traces = vswrTraces.map((trace) => ({
    ...trace,
    column: trace.column.replace(/Vswr$/, 'ReturnLossDb'),
    y: trace.y.map((vswr) => vswr && returnLossDb(vswr)),
  }));
  const limitDb = returnLossDb(vswrLimit);
  const highest = Math.min(RETURN_LOSS_DB.highestAxis, Math.max(...traces.flatMap(({ y }) => y.map(Number))));
  const worst =
    traces[0].y.length > 0 ? `, predicted at worst ${fixed(Math.min(...traces[0].y.map(Number)), 1)} dB` : '';
  return {
    summary: `Return loss against frequency${worst}`,
    x,
    y: {
      range: [0, 5 * Math.ceil(Math.max(limitDb + 5, highest) / 5)],
      steps: [0.1, 0.2, 0.5, 1, 2, 5, 10, 20],
      tick: (db, decimals) => `${fixed(db, decimals)}${decimals ? '' : ' dB'}`,
      reading: (db) => `${fixed(db, 2)} dB`,
    },
    traces,
    limit: { value: limitDb, label: `limit ${fixed(limitDb, 1)} dB`, missed: 'below' },
  };
}

export function efficiencyChart(data: MatchData): Chart {
  const { design, band, predicted } = data;
  const traces = modelTraces(data, 'efficiency', 'Efficiency');
  if (predicted?.coPolarEfficiency) {
    const points = { x: predicted.frequencyHz, y: predicted.coPolarEfficiency };
    traces.push({
      label: 'Co-polar',
      column: 'predictedCoPolarEfficiency',
      colour: 'predicted',
      look: 'dashed',
      ...points,
    });
  }
  const lowest = Math.min(design.efficiencyFloor - 0.08, ...traces.flatMap(({ y }) => y.map(Number)));
  const least = predicted ? `, predicted at least ${percent(Math.min(...predicted.efficiency))}%` : '';
  return {
    summary: `Efficiency against frequency${least}`,
    x: frequencyAxis(band),
    y: {
      range: [Math.max(0, Math.floor(10 * lowest) / 10), 1],
      spacePx: 18,
      steps: [0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5],
      tick: (share) => `${trimmed(100 * share, 1)}%`,
      reading: (share) => `${percent(share)}%`,
    },
    traces,
    limit: {
      value: design.efficiencyFloor,
      label: `floor ${trimmed(100 * design.efficiencyFloor, 1)}%`,
      missed: 'below',
    },
  };
}
