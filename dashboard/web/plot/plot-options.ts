import uPlot from 'uplot';
import { themeValue } from '../state/theme.js';
import type { Axis, Chart, Trace } from './chart.js';

function axisOptions(axis: () => Axis, size: number, space: number): uPlot.Axis {
  return {
    size,
    gap: 2,
    space: axis().spacePx ?? space,
    ...(axis().steps && { incrs: axis().steps }),
    font: `11px ${themeValue('font')}`,
    stroke: themeValue('muted'),
    grid: { stroke: themeValue('grid'), width: 1 },
    ticks: { size: 4, stroke: themeValue('grid'), width: 1 },
    values: (_, ticks) => ticks.map(axis().tick),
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

function seriesOptions({ colour, look }: Trace): uPlot.Series {
  const stroke = themeValue(colour);
  const common = { stroke, width: 2, pxAlign: 0, points: { show: false } };
  if (look === 'dashed') return { ...common, width: 1.5, dash: [6, 4] };
  if (look === 'dotted') return { ...common, width: 3, dash: [0.1, 5.5], cap: 'round' };
  if (look === 'marks') return { ...common, paths: () => null, points: { show: true, size: 8, fill: stroke } };
  if (look === 'steps') return { ...common, paths: stepPath };
  // A band of no width has one point, which a line would not show.
  return { ...common, points: { show: (plot) => plot.data[0].length === 1, size: 8, fill: stroke } };
}

function dashedLine({ ctx }: uPlot, from: [number, number], to: [number, number]): void {
  ctx.lineWidth = uPlot.pxRatio;
  ctx.setLineDash([4 * uPlot.pxRatio, 3 * uPlot.pxRatio]);
  ctx.beginPath();
  ctx.moveTo(...from);
  ctx.lineTo(...to);
  ctx.stroke();
}

function drawMark(plot: uPlot, value: number): void {
  const { ctx, bbox } = plot;
  const x = Math.round(plot.valToPos(value, 'x', true)) + 0.5;
  ctx.save();
  ctx.strokeStyle = themeValue('edge');
  dashedLine(plot, [x, bbox.top], [x, bbox.top + bbox.height]);
  ctx.restore();
}

function drawLimit(plot: uPlot, { value, label, missed }: NonNullable<Chart['limit']>): void {
  const { ctx, bbox } = plot;
  const px = uPlot.pxRatio;
  const y = Math.round(plot.valToPos(value, 'y', true));
  ctx.save();
  ctx.fillStyle = ctx.strokeStyle = themeValue('limit');
  ctx.globalAlpha = 0.06;
  ctx.fillRect(bbox.left, y, bbox.width, (missed === 'above' ? bbox.top : bbox.top + bbox.height) - y);
  ctx.globalAlpha = 1;
  dashedLine(plot, [bbox.left, y + 0.5], [bbox.left + bbox.width, y + 0.5]);
  ctx.font = `${11 * px}px ${themeValue('font')}`;
  ctx.textAlign = 'right';
  ctx.textBaseline = missed === 'below' ? 'top' : 'bottom';
  ctx.fillText(label, bbox.left + bbox.width - 6 * px, y + (missed === 'below' ? 4 : -2) * px);
  ctx.restore();
}

/** uPlot's options for the traces of `chart()`. Ranges and the limit are read again at each redraw. */
export function plotOptions(chart: () => Chart, onCursor: (x: number | null) => void): uPlot.Options {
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
    series: [{}, ...chart().traces.map(seriesOptions)],
    hooks: {
      drawAxes: [
        (plot) => {
          const { limit, markX } = chart();
          if (limit) drawLimit(plot, limit);
          if (markX !== undefined) drawMark(plot, markX);
        },
      ],
      setCursor: [
        (plot) => {
          const { left = -1 } = plot.cursor;
          onCursor(left < 0 ? null : plot.posToVal(left, 'x'));
        },
      ],
    },
  };
}

/** The traces on one x axis. With no points at all, the ends of the range make uPlot draw its axes. */
export function plotData({ traces, x }: Chart): uPlot.AlignedData {
  if (traces.every((trace) => trace.x.length === 0)) return [[...x.range], ...traces.map(() => [null, null])];
  return uPlot.join(traces.map((trace) => [[...trace.x], [...trace.y]]));
}
