import { describe, expect, it } from 'vitest';
import { returnLossChart, vswrChart } from '../../../dashboard/web/match/charts.js';
import { valueAt } from '../../../dashboard/web/plot/chart.js';
import { PlotCommands, plotView, showChart } from '../../../dashboard/web/plot/plot-view.js';

const design = { vswrLimit: 2, polarisations: ['x'] };
const chartOf = (vswr: number[], lowHz = 1e9) => {
  const frequencyHz = vswr.map((_, at) => lowHz + at * 1e9);
  return vswrChart({ design, band: { lowHz, highHz: frequencyHz.at(-1) }, predicted: { frequencyHz, vswr } });
};
const CHART = chartOf([3, 1.5, 1.2, 2, 1.1]);

function open() {
  const view = plotView(expect.getState().currentTestName);
  const shown = (chart = CHART) => showChart(chart, view.get());
  return { shown, act: () => new PlotCommands(view, shown()) };
}

it('gives the return loss of the handbook tables, and a finite one for a perfect match', () => {
  const { traces, limit } = returnLossChart(chartOf([1.5, 3, 1.2222, 1, Number.POSITIVE_INFINITY]), 2);
  expect(traces[0].y).toEqual([13.98, 6.02, 20, 100, 0].map((db) => expect.closeTo(db, 2)));
  expect(limit).toMatchObject({ value: expect.closeTo(9.54, 2), missed: 'below' });
});

it('reads a trace between its points, and not past its ends or across a gap', () => {
  const trace = { x: [0, 2, 4, 6], y: [1, 3, null, 5] };
  expect([-1, 0, 0.5, 2, 3, 6, 7].map((x) => valueAt(trace, x))).toEqual([null, 1, 1.5, 3, null, 5, null]);
});

describe('a zoom', () => {
  it('stays inside the axis, fits the height to what is in view, and undoes itself', () => {
    const { shown, act } = open();
    act().zoomTo([4.5e9, 5.5e9]);
    expect(shown().x.range).toEqual([4e9, 5e9]);
    expect(shown().y.range[1]).toBeLessThan(2.2);
    for (let i = 0; i < 2; i++) act().zoomBy(2);
    expect(shown()).toMatchObject({ isZoomed: false, x: { range: [1e9, 5e9] }, y: { range: [1, 3] } });
    for (let i = 0; i < 100; i++) act().zoomBy(0.5);
    expect(shown().x.range).toEqual([2.996e9, 3.004e9]);
  });

  it('gives way to a band that it misses', () => {
    const { shown, act } = open();
    act().zoomTo([1e9, 1.5e9]);
    expect(shown(chartOf([1.1, 1.2], 3e9)).x.range).toEqual([3e9, 4e9]);
  });
});

it('searches in view alone, and follows a marker that steps out of it', () => {
  const { shown, act } = open();
  act().zoomTo([1.9e9, 4.1e9]);
  act().search(1);
  act().search(-1, 2);
  expect(shown().markers.map(({ x }) => x)).toEqual([4e9, 3e9]);
  act().stepMarker(10);
  expect(shown()).toMatchObject({ markers: [{ x: 4e9 }, { x: 5e9 }], x: { range: [2.8e9, 5e9] } });
  act().removeMarker(1);
  for (let i = 0; i < 9; i++) act().addMarker();
  expect(shown().markers).toMatchObject([{ number: 1 }, { number: 2, x: 5e9 }, { number: 3 }, { number: 4 }]);
});

it('makes room for a stored trace that is higher than the live one', () => {
  const { shown, act } = open();
  act().change({ stored: { label: 'before', charts: [chartOf([6, 5])] } });
  expect(shown()).toMatchObject({ y: { range: [1, 6] }, traces: [{}, { column: 'storedPredictedVswr', y: [6, 5] }] });
});
