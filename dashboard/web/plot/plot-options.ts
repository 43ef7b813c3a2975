import uPlot from 'uplot';
import { themeValue } from '../state/theme.js';
import { type Axis, type Chart, type Trace, valueAt } from './chart.js';
import { isWithin, type PlotMarker, type ShownChart } from './plot-view.js';

function axisOptions(axis: () => Axis, size: number, space: number): uPlot.Axis {
  return {
    size,
    gap: 2,
    space: axis().spacePx ?? space,
    ...(axis().steps && { incrs: axis().steps }),
    ...(axis().label && { label: () => axis().label ?? '', labelSize: 16, labelFont: `11px ${themeValue('font')}` }),
    font: `11px ${themeValue('font')}`,
    stroke: themeValue('muted'),
    grid: { stroke: themeValue('grid'), width: 1 },
    ticks: { size: 4, stroke: themeValue('grid'), width: 1 },
    values: (_plot, ticks, _axis, _space, step) =>
      ticks.map((value) => axis().tick(value, String(step).split('.')[1]?.length ?? 0)),
  };
}

/** Each value holds until the next, and a null lifts the pen. uPlot's own steps leave a stub where a gap ends. */
function stepPath(plot: uPlot, series: number): uPlot.Series.Paths {
  const stroke = new Path2D();
  let heldY: number | null = null;
  plot.data[0].forEach((time, at) => {
    const value = plot.data[series][at];
    if (value === undefined) return;
    const x = plot.valToPos(time, 'x', true);
    const y = value === null ? null : plot.valToPos(value, 'y', true);
    if (heldY !== null) stroke.lineTo(x, heldY);
    if (y !== null) stroke[heldY === null ? 'moveTo' : 'lineTo'](x, y);
    heldY = y;
  });
  return { stroke };
}

export function seriesOptions({ colour, look }: Trace): uPlot.Series {
  const stroke = themeValue(colour);
  const common = { stroke, width: 2, pxAlign: 0, points: { show: false } };
  if (look === 'dashed') return { ...common, width: 1.5, dash: [6, 4] };
  if (look === 'dotted') return { ...common, width: 3, dash: [0.1, 5.5], cap: 'round' };
  if (look === 'marks') return { ...common, paths: () => null, points: { show: true, size: 8, fill: stroke } };
  if (look === 'steps') return { ...common, paths: stepPath };
  // A band of no width has one point, which a line would not show.
  return { ...common, points: { show: (plot) => plot.data[0].length === 1, size: 8, fill: stroke } };
}

/** Stored traces lie under the live ones. */
function inDrawingOrder(traces: readonly Trace[]): Trace[] {
  return traces.toSorted((a, b) => Number(b.colour === 'stored') - Number(a.colour === 'stored'));
}

function dashedLine({ ctx }: uPlot, from: [number, number], to: [number, number]): void {
  ctx.lineWidth = uPlot.pxRatio;
  ctx.setLineDash([4 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
  ctx.beginPath();
  ctx.moveTo(...from);
  ctx.lineTo(...to);
  ctx.stroke();
}

function drawMark(plot: uPlot, { x: value, label }: NonNullable<Chart['mark']>): void {
  const { ctx, bbox } = plot;
  const x = Math.round(plot.valToPos(value, 'x', true)) + 0.5;
  ctx.save();
  ctx.strokeStyle = themeValue('edge');
  dashedLine(plot, [x, bbox.top], [x, bbox.top + bbox.height]);
  ctx.fillStyle = themeValue('muted');
  ctx.font = `${11 * uPlot.pxRatio}px ${themeValue('font')}`;
  ctx.textAlign = 'right';
  ctx.textBaseline = 'bottom';
  ctx.fillText(label, x - 4 * uPlot.pxRatio, bbox.top + bbox.height - 2 * uPlot.pxRatio);
  ctx.restore();
}

/** An upright line under a numbered flag, with a dot on each trace. */
function drawMarker(plot: uPlot, chart: ShownChart, { number, x: value }: PlotMarker): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const x = Math.round(plot.valToPos(value, 'x', true));
  ctx.save();
  ctx.fillStyle = themeValue(number === chart.active ? 'text' : 'muted');
  ctx.fillRect(x - px / 2, bbox.top, px, bbox.height);
  ctx.fillRect(x - 7 * px, bbox.top - 8 * px, 14 * px, 14 * px);
  ctx.fillStyle = themeValue('panel');
  ctx.font = `bold ${11 * px}px ${themeValue('font')}`;
  ctx.textAlign = 'center';
  ctx.textBaseline = 'middle';
  ctx.fillText(String(number), x, bbox.top);
  for (const trace of inDrawingOrder(chart.traces)) {
    const y = valueAt(trace, value);
    if (y === null || !isWithin(chart.y.range, y)) continue;
    ctx.fillStyle = themeValue(trace.colour);
    ctx.beginPath();
    ctx.arc(x, plot.valToPos(y, 'y', true), 3.5 * px, 0, 2 * Math.PI);
    ctx.fill();
  }
  ctx.restore();
}

function drawLimit(plot: uPlot, { value, label, missed }: NonNullable<Chart['limit']>): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const exactY = plot.valToPos(value, 'y', true);
  // A zoom may leave the line out of view, and the whole plot on one side of it.
  const y = Math.round(Math.max(bbox.top, Math.min(bbox.top + bbox.height, exactY)));
  ctx.save();
  ctx.fillStyle = ctx.strokeStyle = themeValue('limit');
  ctx.globalAlpha = 0.06;
  ctx.fillRect(bbox.left, y, bbox.width, (missed === 'above' ? bbox.top : bbox.top + bbox.height) - y);
  ctx.globalAlpha = 1;
  ctx.font = `${11 * px}px ${themeValue('font')}`;
  ctx.textAlign = 'right';
  ctx.textBaseline = missed === 'below' ? 'top' : 'bottom';
  if (Math.abs(y - exactY) < 1) {
    dashedLine(plot, [bbox.left, y + 0.5], [bbox.left + bbox.width, y + 0.5]);
    ctx.fillText(label, bbox.left + bbox.width - 6 * px, y + (missed === 'below' ? 4 : -2) * px);
  }
  ctx.restore();
}

/** uPlot's options for the traces of `chart()`. Ranges, the limit and the markers are read again at each redraw. */
export function plotOptions(chart: () => ShownChart, onCursor?: (x: number | null) => void): uPlot.Options {
  return {
    width: 0,
    height: 0,
    padding: [8, 26, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: {
      x: { time: false, range: () => [...chart().x.range] },
      y: { range: () => [...chart().y.range] },
    },
    axes: [axisOptions(() => chart().x, 22, 64), axisOptions(() => chart().y, 46, 24)],
    series: [{}, ...inDrawingOrder(chart().traces).map(seriesOptions)],
    hooks: {
      drawAxes: [
        (plot) => {
          const { limit, mark, x } = chart();
          if (limit) drawLimit(plot, limit);
          if (mark && isWithin(x.range, mark.x)) drawMark(plot, mark);
        },
      ],
      draw: [
        (plot) => {
          const { markers, x } = chart();
          for (const marker of markers) if (isWithin(x.range, marker.x)) drawMarker(plot, chart(), marker);
        },
      ],
      setCursor: [
        (plot) => {
          const { left = -1 } = plot.cursor;
          onCursor?.(left < 0 ? null : plot.posToVal(left, 'x'));
        },
      ],
    },
  };
}

/** The traces on one x axis. With no points at all, the ends of the range make uPlot draw its axes. */
export function plotData({ traces, x }: Chart): uPlot.AlignedData {
  if (traces.every((trace) => trace.x.length === 0)) return [[...x.range], ...traces.map(() => [null, null])];
  return uPlot.join(inDrawingOrder(traces).map((trace) => [[...trace.x], [...trace.y]]));
}
