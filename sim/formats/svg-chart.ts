import { escapeMarkup } from './markup.js';

export interface ChartCurve {
  readonly name: string;
  readonly x: ArrayLike<number>;
  /** A value that is not a number leaves a gap; one past the axis is drawn along its edge. */
  readonly y: ArrayLike<number>;
  /** Default `solid`. */
  readonly style?: 'solid' | 'dashed' | 'dotted' | 'points';
  /** Default: the next of a colour-blind-safe set. */
  readonly colour?: string;
}

export interface ChartAxis {
  readonly label: string;
  readonly low: number;
  readonly high: number;
}

export interface LineChart {
  readonly x: ChartAxis;
  readonly y: ChartAxis;
  readonly curves: readonly ChartCurve[];
}

const [WIDTH, LEFT, RIGHT, PLOT_HEIGHT, KEY_ROW, CHARACTER_WIDTH] = [560, 48, 546, 200, 16, 6.8];

/** Okabe and Ito's palette. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9'];

const STROKES = {
  solid: 'stroke-width="1.6"',
  dashed: 'stroke-width="1.6" stroke-dasharray="6 4"',
  dotted: 'stroke-width="1.4" stroke-dasharray="2 3"',
  points: 'stroke-width="7" stroke-linecap="round"',
};

/** Round values along an axis, about five of them. */
function ticks({ low, high }: ChartAxis): number[] {
  if (high <= low) return [low];
  const decade = 10 ** Math.floor(Math.log10((high - low) / 8));
  const step = decade * ([1, 2, 5].find((factor) => (high - low) / (factor * decade) <= 8) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(9)));
}

function scale({ low, high }: ChartAxis, from: number, to: number): (value: number) => string {
  return (value) => (from + (to - from) * Math.min(1, Math.max(0, (value - low) / (high - low || 1)))).toFixed(1);
}

/** Where each curve's key starts, in rows above the plot. */
function keyPlaces(curves: readonly ChartCurve[]): { left: number; row: number }[] {
  let [next, row] = [LEFT, 0];
  return curves.map(({ name }) => {
    const width = 44 + CHARACTER_WIDTH * name.length;
    if (next > LEFT && next + width > WIDTH) [next, row] = [LEFT, row + 1];
    next += width;
    return { left: next - width, row };
  });
}

/** A chart on white, as SVG that can stand in a page or in a file of its own. */
export function lineChartSvg(chart: LineChart): string {
  const keys = keyPlaces(chart.curves);
  const top = 26 + KEY_ROW * (keys.at(-1)?.row ?? 0);
  const bottom = top + PLOT_HEIGHT;
  const [x, y] = [scale(chart.x, LEFT, RIGHT), scale(chart.y, bottom, top)];
  const grid = [
    ...ticks(chart.y).map(
      (tick) =>
        `<path d="M${LEFT} ${y(tick)}H${RIGHT}" stroke="#e2e6ec"/><text x="${LEFT - 6}" y="${y(tick)}" dy="4" text-anchor="end">${tick}</text>`,
    ),
    ...ticks(chart.x).map(
      (tick) =>
        `<path d="M${x(tick)} ${top}V${bottom}" stroke="#e2e6ec"/><text x="${x(tick)}" y="${bottom + 15}" text-anchor="middle">${tick}</text>`,
    ),
  ];
  const curves = chart.curves.map(({ name, style = 'solid', colour, ...curve }, index) => {
    const steps = Array.from(curve.y, (value, i) => {
      if (Number.isNaN(value)) return '';
      const at = `${x(curve.x[i])} ${y(value)}`;
      return style === 'points' ? `M${at}h0` : `${i === 0 || Number.isNaN(curve.y[i - 1]) ? 'M' : 'L'}${at}`;
    });
    const [left, line] = [Math.round(keys[index].left), 11 + KEY_ROW * keys[index].row];
    const key = style === 'points' ? `M${left + 16} ${line}h0` : `M${left} ${line}h24`;
    const stroke = `stroke="${escapeMarkup(colour ?? COLOURS[index % COLOURS.length])}" ${STROKES[style]}`;
    return `<path d="${steps.join('')}${key}" fill="none" ${stroke}/><text x="${left + 29}" y="${line + 4}">${escapeMarkup(name)}</text>`;
  });
  const [xLabel, yLabel] = [escapeMarkup(chart.x.label), escapeMarkup(chart.y.label)];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 38}" role="img" aria-label="${yLabel} against ${xLabel}" font-family="sans-serif" font-size="12" fill="#3a4352">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...grid,
    `<text transform="translate(13 ${(top + bottom) / 2}) rotate(-90)" text-anchor="middle">${yLabel}</text>`,
    `<text x="${(LEFT + RIGHT) / 2}" y="${bottom + 32}" text-anchor="middle">${xLabel}</text>`,
    ...curves,
    '</svg>\n',
  ].join('\n');
}
