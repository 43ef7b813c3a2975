import type { Prediction } from '../../../controller/planning/plan.js';
import type { Band } from '../../../sim/scan/band.js';
import type { MeasurementMessage, StationInfo } from '../../server/protocol/messages.js';
import type { Axis, Chart, Trace } from '../plot/chart.js';
import { fixed, percent, trimmed } from '../text/format.js';

export type Curves = Pick<Prediction, 'frequencyHz' | 'vswr' | 'efficiency'>;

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

function frequencyAxis({ lowHz, highHz }: Band): Axis {
  return {
    range: lowHz === highHz ? [0.99 * lowHz, 1.01 * highHz] : [lowHz, highHz],
    spacePx: 72,
    tick: (hz) => `${trimmed(hz / 1e9, 6)} GHz`,
    reading: (hz) => `${fixed(hz / 1e9, 3)} GHz`,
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
      tick: (vswr) => fixed(vswr, 1),
      steps: [0.1, 0.2, 0.5, 1, 2, 5],
      reading: (vswr) => fixed(vswr, 2),
    },
    traces,
    limit: { value: design.vswrLimit, label: `limit ${design.vswrLimit}`, missed: 'above' },
  };
}

export function efficiencyChart(data: MatchData): Chart {
  const { design, band, predicted } = data;
  const traces = modelTraces(data, 'efficiency', 'Efficiency');
  const lowest = Math.min(design.efficiencyFloor - 0.08, ...traces.flatMap(({ y }) => y.map(Number)));
  const least = predicted ? `, predicted at least ${percent(Math.min(...predicted.efficiency))}%` : '';
  return {
    summary: `Efficiency against frequency${least}`,
    x: frequencyAxis(band),
    y: {
      range: [Math.max(0, Math.floor(10 * lowest) / 10), 1],
      spacePx: 18,
      steps: [0.05, 0.1, 0.2, 0.5],
      tick: (share) => `${trimmed(100 * share, 0)}%`,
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
