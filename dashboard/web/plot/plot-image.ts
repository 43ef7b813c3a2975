import uPlot from 'uplot';
import { themeValue } from '../state/theme.js';
import { saveFile } from '../text/save.js';
import type { Trace } from './chart.js';
import { deltaText, readingsAt, traceName } from './marker-list.js';
import { plotData, plotOptions, seriesOptions } from './plot-options.js';
import type { ShownChart } from './plot-view.js';

/** The same for every screen, so that a phone saves as good a picture as a desk. */
const PLOT_PX = { width: 1000, height: 480 };
const LINE_PX = 20;
const INDENT_PX = 46;

/** What the style sheet gives an SVG drawing, and a file of its own must carry. */
const SVG_STYLE =
  /^(fill|stroke(-(width|dasharray|linecap|linejoin))?|font-(family|size|weight)|text-anchor|dominant-baseline|paint-order)$/;

/** The lines under the plot: one for each trace, and one for each marker. */
function captionsOf(chart: ShownChart): { text: string; trace?: Trace }[] {
  const traces = chart.traces.map((trace) => ({
    trace,
    text: trace.colour === 'stored' ? `${trace.label} (stored: ${chart.storedLabel})` : trace.label,
  }));
  const markers = chart.markers.map((marker) => {
    const readings = readingsAt(chart, marker.x).map(({ trace, text }) => `${traceName(trace)} ${text}`);
    const parts = [`M${marker.number} ${chart.x.reading(marker.x)}`, ...readings, deltaText(chart, marker)];
    return { text: parts.filter(Boolean).join('  ·  ') };
  });
  return [...traces, ...markers];
}

function drawSwatch(pen: CanvasRenderingContext2D, trace: Trace, y: number): void {
  const { width = 2, dash = [], cap = 'butt' } = seriesOptions(trace);
  const isDot = trace.look === 'marks';
  Object.assign(pen, {
    strokeStyle: themeValue(trace.colour),
    lineWidth: isDot ? 8 : width,
    lineCap: isDot ? 'round' : cap,
  });
  pen.setLineDash(dash);
  pen.stroke(new Path2D(isDot ? `M28 ${y}h0.1` : `M16 ${y}h24`));
}

/** Saves a chart as it is zoomed, under a heading and over its legend and marker readings. */
export async function savePng(stem: string, heading: string, chart: ShownChart): Promise<void> {
  const options = plotOptions(() => chart);
  const plot = await new Promise<uPlot>((ready) => {
    const hooks = { ...options.hooks, ready: [ready] };
    new uPlot({ ...options, ...PLOT_PX, hooks }, plotData(chart), document.createElement('div'));
  });
  const captions = captionsOf(chart);
  const [top, bottom] = [2 * LINE_PX, 2 * LINE_PX + PLOT_PX.height];
  const height = bottom + LINE_PX * (captions.length + 1);
  const image = new OffscreenCanvas(PLOT_PX.width * uPlot.pxRatio, height * uPlot.pxRatio);
  const pen = image.getContext('2d') as unknown as CanvasRenderingContext2D;
  pen.scale(uPlot.pxRatio, uPlot.pxRatio);
  pen.fillStyle = themeValue('panel');
  pen.fillRect(0, 0, PLOT_PX.width, height);
  pen.drawImage(plot.ctx.canvas, 0, top, PLOT_PX.width, PLOT_PX.height);
  plot.destroy();
  Object.assign(pen, {
    fillStyle: themeValue('text'),
    textBaseline: 'middle',
    font: `bold 14px ${themeValue('font')}`,
  });
  const room = PLOT_PX.width - 2 * INDENT_PX;
  pen.fillText(heading, INDENT_PX, LINE_PX, room);
  pen.font = `12px ${themeValue('font')}`;
  captions.forEach(({ text, trace }, line) => {
    const y = bottom + LINE_PX * (line + 1);
    if (trace) drawSwatch(pen, trace, y);
    pen.fillText(text, INDENT_PX, y, room);
  });
  saveFile(`${stem}.png`, await image.convertToBlob());
}

/** Saves a drawing as it looks on the page, with `captions` under it. */
export function saveSvg(stem: string, drawing: SVGSVGElement, captions: readonly string[]): void {
  const copy = drawing.cloneNode(true) as SVGSVGElement;
  const copies = [copy, ...copy.querySelectorAll<SVGElement>('*')];
  [drawing, ...drawing.querySelectorAll('*')].forEach((element, at) => {
    const style = getComputedStyle(element);
    for (const name of [...style].filter((each) => SVG_STYLE.test(each))) {
      copies[at].style.setProperty(name, style.getPropertyValue(name).replace('currentcolor', style.color));
    }
  });
  const { x, y, width, height } = drawing.viewBox.baseVal;
  const lineHeight = width / 26;
  captions.forEach((caption, line) => {
    const text = copy.appendChild(document.createElementNS(copy.namespaceURI, 'text'));
    text.textContent = caption;
    text.setAttribute('transform', `translate(${x + lineHeight / 2} ${y + height + lineHeight * (line + 1)})`);
    text.setAttribute('style', `fill: ${themeValue('text')}; font-size: ${0.65 * lineHeight}px`);
  });
  copy.setAttribute('viewBox', `${x} ${y} ${width} ${height + lineHeight * (captions.length + 1)}`);
  copy.style.background = themeValue('panel');
  saveFile(`${stem}.svg`, new XMLSerializer().serializeToString(copy));
}
