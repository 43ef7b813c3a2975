import { escapeMarkup } from './markup.js';

/** From one place to another along an axis, in pixels. */
export type PixelSpan = readonly [from: number, to: number];

/** Each as a light and a dark theme shows it. */
const COLOURS = {
  paper: ['#ffffff', '#161d27'],
  ink: ['#17212e', '#e4eaf2'],
  faint: ['#66748a', '#8d9bb0'],
  copper: ['#c8722a', '#e59a55'],
  wire: ['#8a4b16', '#f3cf9f'],
  slab: ['#dcebe0', '#24402f'],
  feed: ['#0d6b3a', '#62d795'],
  coupling: ['#1565c0', '#5cadff'],
  layer: ['#b0339a', '#f58ad9'],
} as const;

export type DrawingColour = keyof typeof COLOURS;

/** Anything thinner is drawn this thick, so that it can be seen. */
const LEAST_PIXELS = 1.5;
/** From a dimension line to its label. */
const LABEL_PIXELS = 7;

const px = (value: number): number => Number(value.toFixed(1));

/** The attribute serves a viewer that reads no style sheet, and the class lets a dark theme override it. */
const painted = (how: 'fill' | 'stroke', colour: DrawingColour): string =>
  `class="${how}-${colour}" ${how}="${COLOURS[colour][0]}"`;

function visible([from, to]: PixelSpan): [start: number, size: number] {
  const size = Math.max(LEAST_PIXELS, Math.abs(to - from));
  return [px((from + to - size) / 2), px(size)];
}

export function block(across: PixelSpan, down: PixelSpan, colour: DrawingColour): string {
  const [[x, width], [y, height]] = [visible(across), visible(down)];
  return `<rect x="${x}" y="${y}" width="${width}" height="${height}" ${painted('fill', colour)}/>`;
}

export function dot(x: number, y: number, colour: DrawingColour): string {
  return `<circle cx="${px(x)}" cy="${px(y)}" r="4" ${painted('fill', colour)}/>`;
}

export function line([x1, x2]: PixelSpan, [y1, y2]: PixelSpan, colour: DrawingColour, dashed = false): string {
  const dashes = dashed ? ' stroke-dasharray="4 3"' : '';
  return `<path d="M${px(x1)} ${px(y1)}L${px(x2)} ${px(y2)}" ${painted('stroke', colour)}${dashes}/>`;
}

interface LabelStyle {
  readonly colour?: DrawingColour;
  readonly bold?: boolean;
  /** Reads upward, centred on its place. */
  readonly upright?: boolean;
}

export function label(x: number, y: number, text: string, { colour = 'ink', bold, upright }: LabelStyle = {}): string {
  const place = upright
    ? `transform="translate(${px(x)} ${px(y)}) rotate(-90)" text-anchor="middle"`
    : `x="${px(x)}" y="${px(y)}"`;
  return `<text ${place} ${painted('fill', colour)}${bold ? ' font-weight="bold"' : ''}>${escapeMarkup(text)}</text>`;
}

/** A dimension line at height `y`, with extension lines from `fromY` and its label on its right. */
export function horizontalDimension(span: PixelSpan, fromY: number, y: number, text: string): string[] {
  return [
    ...span.flatMap((x) => [line([x, x], [fromY, y - 4], 'faint'), line([x - 3, x + 3], [y + 3, y - 3], 'ink')]),
    line(span, [y, y], 'ink'),
    label(Math.max(...span) + LABEL_PIXELS, y + 4, text),
  ];
}

/** A dimension line at `x`, with extension lines from `fromX` and its label on the side away from them. */
export function verticalDimension(span: PixelSpan, fromX: number, x: number, text: string): string[] {
  const away = Math.sign(x - fromX);
  return [
    ...span.flatMap((y) => [line([fromX, x + 3 * away], [y, y], 'faint'), line([x - 3, x + 3], [y + 3, y - 3], 'ink')]),
    line([x, x], span, 'ink'),
    label(away > 0 ? x + LABEL_PIXELS + 9 : x - LABEL_PIXELS, (span[0] + span[1]) / 2, text, { upright: true }),
  ];
}

/** A drawing on a background of its own, which follows the viewer's light or dark theme. */
export function drawingSvg(title: string, width: number, height: number, shapes: readonly string[]): string {
  const dark = Object.entries(COLOURS).map(
    ([name, [, colour]]) => `.fill-${name}{fill:${colour}}.stroke-${name}{stroke:${colour}}`,
  );
  // Labels go on top, each with a rim of background that hides any line under it.
  const isLabel = (shape: string): boolean => shape.startsWith('<text');
  const rim = (colour: string): string =>
    `text{stroke:${colour};stroke-width:4px;stroke-linejoin:round;paint-order:stroke}`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" font-family="Arial, Helvetica, sans-serif" font-size="13">`,
    `<title>${escapeMarkup(title)}</title>`,
    `<style>@supports (paint-order:stroke){${rim(COLOURS.paper[0])}}@media (prefers-color-scheme:dark){${dark.join('')}text{stroke:${COLOURS.paper[1]}}}</style>`,
    block([0, width], [0, height], 'paper'),
    ...shapes.filter((shape) => !isLabel(shape)),
    ...shapes.filter(isLabel),
    '</svg>\n',
  ].join('\n');
}
