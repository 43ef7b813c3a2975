import type { Design } from '../../sim/model/design.js';
import type { Geometry } from '../../sim/model/geometry.js';

/** Along the dipoles, across them, and up from the ground plane, in pitches. */
type Point = readonly [x: number, y: number, z: number];
type Span = readonly [from: number, to: number];

const [WIDTH, HEIGHT, LABELS_LEFT] = [560, 264, 432];
const [COLUMNS, ROWS] = [2, 3];
const [INK, COPPER, DIODE] = ['#3a4352', '#d9822b', '#1565c0'];

/** An oblique view from the front, above and to the right. */
function pixels([x, y, z]: Point): [x: number, y: number] {
  return [Math.round(10 * (14 + 116 * x + 52 * y)) / 10, Math.round(10 * (254 - 40 * y - 66 * z)) / 10];
}

function face(corners: readonly Point[], fill: string, edge: string, opacity = 1): string {
  const points = corners.map((corner) => pixels(corner).join(',')).join(' ');
  return `<polygon points="${points}" fill="${fill}" fill-opacity="${opacity}" stroke="${edge}"/>`;
}

const around = (middle: number, size: number): Span => [middle - size / 2, middle + size / 2];

/** The corners of a rectangle, in order, placed in space by `at`. */
function rectangle([a, b]: Span, [c, d]: Span, at: (first: number, second: number) => Point): Point[] {
  return [at(a, c), at(b, c), at(b, d), at(a, d)];
}

const level = (xs: Span, ys: Span, z: number): Point[] => rectangle(xs, ys, (x, y) => [x, y, z]);
const upright = (xs: Span, y: number, zs: Span): Point[] => rectangle(xs, zs, (x, z) => [x, y, z]);

/** The three faces that can be seen. */
function box(xs: Span, ys: Span, zs: Span, fill: string, edge: string, opacity = 1): string[] {
  const side = rectangle(ys, zs, (y, z) => [xs[1], y, z]);
  return [upright(xs, ys[0], zs), side, level(xs, ys, zs[1])].map((corners) => face(corners, fill, edge, opacity));
}

/** A feed board for each element, and on it two half cells: a post, a dipole, and a diode in the gap at its tip. */
function row({ heightM, dipole }: Geometry, pitchM: number, y: number): string[] {
  const [height, strip] = [heightM / pitchM, around(y, dipole.widthM / pitchM)];
  const [feedGap, tipGap] = [dipole.feedGapM / pitchM, dipole.tipGapM / pitchM];
  const boards = Array.from({ length: COLUMNS }, (_, column) => around(column + 0.5, 0.88));
  const feeds = Array.from({ length: 2 * COLUMNS }, (_, half) => half / 2 + 0.25);
  const arm = 0.25 - tipGap / 2;
  return [
    ...boards.map((xs) => face(upright(xs, y, [0, height]), '#b9dcc0', '#4f8a5e')),
    ...feeds.map((x) => face(upright(around(x, 2 * feedGap), y, [0, height]), '#b5651d', 'none')),
    ...feeds.flatMap((x) => [
      face(level([x - arm, x - feedGap / 2], strip, height), COPPER, '#7a4210'),
      face(level([x + feedGap / 2, x + arm], strip, height), COPPER, '#7a4210'),
    ]),
    // The diodes are drawn larger than life, so that they can be seen.
    ...feeds.flatMap((x) => box(around(x + 0.25, 0.07), around(y, 0.1), [height, height + 0.06], DIODE, '#0a3466')),
  ];
}

function callout(text: string, target: Point, labelY: number): string {
  const [x, y] = pixels(target);
  const leader = `<path d="M${x} ${y}L${LABELS_LEFT - 22} ${labelY}h16" fill="none" stroke="${INK}"/>`;
  return `${leader}<circle cx="${x}" cy="${y}" r="2"/><text x="${LABELS_LEFT}" y="${labelY + 5}">${text}</text>`;
}

/** A few cells of a geometry design in perspective, on white, with the slab cut away over all but the last row. */
export function arrayDrawing({ model, pitchM, name }: Design): string {
  if (model.kind !== 'geometry') throw new Error(`${name} has no dimensions to draw.`);
  const { geometry } = model;
  const height = geometry.heightM / pitchM;
  const top = height + geometry.slab.thicknessM / pitchM;
  const backToFront = Array.from({ length: ROWS }, (_, i) => row(geometry, pitchM, ROWS - 0.5 - i));
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" font-family="sans-serif" font-size="14" fill="${INK}" stroke-width="0.8" stroke-linejoin="round">`,
    `<title>${COLUMNS} × ${ROWS} elements of the array</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...box([0, COLUMNS], [0, ROWS], [-0.04, 0], '#d5d9e0', '#7b8494'),
    ...backToFront[0],
    ...box([0, COLUMNS], [ROWS - 1, ROWS], [height, top], '#a9d1ee', '#5b93bd', 0.35),
    ...backToFront.slice(1).flat(),
    callout('slab, cut away', [COLUMNS, ROWS - 0.5, top - 0.25], 40),
    callout('tip diode', [COLUMNS + 0.04, ROWS - 1.5, height + 0.03], 117),
    callout('dipole', [COLUMNS - 0.14, 0.5, height], 159),
    callout('feed board', [COLUMNS - 0.12, ROWS - 1.5, 0.2], 194),
    callout('ground plane', [COLUMNS - 0.15, 0.25, 0], 234),
    '</svg>\n',
  ].join('\n');
}
