import { InputError } from '../base/input-error.js';
import { formatQuantity } from '../base/units.js';
import {
  block,
  dot,
  drawingSvg,
  horizontalDimension,
  label,
  line,
  type PixelSpan,
  verticalDimension,
} from '../formats/svg-drawing.js';
import type { Design } from '../model/design.js';
import type { Geometry } from '../model/geometry.js';

/** Why a design of each other kind has no drawing. */
export const NOT_DRAWN = {
  circuit:
    'This design is an equivalent circuit. Its values are not dimensions, and copper drawn from them will not give its VSWR. To etch an array, use a design with a geometry section.',
  network: 'This design is a set of Touchstone files, which hold no dimensions.',
} as const;

// In pixels. Every dimension and every name has a lane to itself, so no two collide whatever the lengths.
const [WIDTH, HEIGHT, MARGIN, LANE] = [900, 660, 20, 28];
/** Each view fits a square of this side, between the same two heights. */
const [VIEW, VIEW_TOP, VIEW_BOTTOM] = [300, 180, 480];
const [TOP_VIEW_LEFT, SIDE_VIEW_LEFT] = [95, 560];
/** The side view is stretched rather than drawn narrower or lower than the first, and is no wider than the second. */
const [LEAST_SIDE, WIDEST_SIDE] = [100, 230];

/** Along the dipole, in pitches from the left edge: the two half cells of one element. */
const FEEDS = [1 / 8, 5 / 8];
const TIPS = [3 / 8, 7 / 8];

const mm = (lengthM: number): string => `${Number((lengthM * 1e3).toPrecision(4))} mm`;

function shortened(text: string, most: number): string {
  const characters = [...text];
  return characters.length > most ? `${characters.slice(0, most - 1).join('')}…` : text;
}

/** The gaps of one kind: where they are, how long, and what bridges them. */
interface Gaps {
  readonly at: readonly number[];
  readonly lengthM: number;
  readonly part: 'feed' | 'coupling' | 'layer';
}

function gapsOf({ dipole, layer }: Geometry): Record<'feed' | 'tip' | 'wire', Gaps> {
  return {
    feed: { at: FEEDS, lengthM: dipole.feedGapM, part: 'feed' },
    tip: { at: TIPS, lengthM: dipole.tipGapM, part: 'coupling' },
    wire: { at: TIPS, lengthM: layer?.gapM ?? 0, part: 'layer' },
  };
}

/** Pixels along x, in a view that is one pitch wide. */
class AlongDipole {
  readonly whole: PixelSpan;

  constructor(
    private readonly left: number,
    private readonly width: number,
    private readonly pitchM: number,
  ) {
    this.whole = [left, left + width];
  }

  at(pitches: number): number {
    return this.left + this.width * pitches;
  }

  around(pitches: number, lengthM: number): PixelSpan {
    return [this.at(pitches - lengthM / this.pitchM / 2), this.at(pitches + lengthM / this.pitchM / 2)];
  }

  /** The copper of a strip with these gaps, those of the neighbouring elements included. */
  copper(...kinds: Gaps[]): PixelSpan[] {
    const gaps = kinds
      .flatMap(({ at, lengthM }) => [at[1] - 1, ...at, at[0] + 1].map((centre) => this.around(centre, lengthM)))
      .sort(([a], [b]) => a - b);
    const [left, right] = this.whole;
    const pieces = gaps.slice(1).map(([end], i): PixelSpan => [Math.max(left, gaps[i][1]), Math.min(right, end)]);
    return pieces.filter(([from, to]) => to > from);
  }

  /** A strip across `down`, with a part in each gap. */
  strip(down: PixelSpan, colour: 'copper' | 'wire', ...kinds: Gaps[]): string[] {
    const y = (down[0] + down[1]) / 2;
    const parts = kinds.flatMap(({ at, lengthM, part }) =>
      at.flatMap((centre) => {
        const [from, to] = this.around(centre, lengthM);
        const lead: PixelSpan = [Math.max(from, this.whole[0]), Math.min(to, this.whole[1])];
        return [line(lead, [y, y], part), dot(this.at(centre), y, part)];
      }),
    );
    return [...this.copper(...kinds).map((piece) => block(piece, down, colour)), ...parts];
  }
}

/** What fills an element's gap, in words. */
function partName({ groups, fixed }: Design, element: string): string {
  const group = groups.find((other) => other.element === element && other.polarisation === 'x');
  if (group?.kind !== 'varactor') return `a fixed ${formatQuantity(fixed[element].capacitanceF, 'F')}`;
  return [
    shortened(group.diode.name, 24),
    ...(group.series > 1 ? [`${group.series} in series`] : []),
    ...(group.parallel > 1 ? [`${group.parallel} in parallel`] : []),
    `group ${shortened(group.name, 20)}`,
  ].join(', ');
}

function topView(design: Design, geometry: Geometry): string[] {
  const { pitchM } = design;
  const { dipole, layer } = geometry;
  const gaps = gapsOf(geometry);
  const edgesM = [-0.5, 0.5].flatMap((side) => [side * dipole.widthM, layer ? layer.offsetM + side * layer.widthM : 0]);
  const [lowM, highM] = [Math.min(...edgesM), Math.max(...edgesM)];
  const scale = VIEW / Math.max(pitchM, highM - lowM);
  const middleM = (lowM + highM) / 2;
  const y = (yM: number): number => VIEW_TOP + VIEW / 2 - scale * (yM - middleM);
  const across = (centreM: number, widthM: number): PixelSpan => [y(centreM + widthM / 2), y(centreM - widthM / 2)];
  const x = new AlongDipole(TOP_VIEW_LEFT, scale * pitchM, pitchM);
  const [[left, right], cell, strip] = [x.whole, across(middleM, pitchM), across(0, dipole.widthM)];
  const above = (lane: number): number => VIEW_TOP - 16 - 20 * lane;
  const name = (pitches: number, yM: number, lane: number, text: string, colour: Gaps['part']): string[] => {
    const [at, below] = [x.at(pitches), VIEW_BOTTOM + 70 + 20 * lane];
    return [line([at, at], [y(yM), below + 2], colour, true), label(at + 6, below, text, { colour })];
  };
  const balun = geometry.balun ? ', through the balun' : '';
  const wire = layer && across(layer.offsetM, layer.widthM);
  return [
    label(MARGIN, 66, 'From above: one element, of two half cells', { bold: true }),
    ...cell.map((edge) => line(x.whole, [edge, edge], 'faint', true)),
    ...[0, 0.5, 1].map((edge) => line([x.at(edge), x.at(edge)], cell, 'faint', true)),
    ...horizontalDimension([x.at(0.5), right], cell[0], above(0), `half cell ${mm(pitchM / 2)}`),
    ...horizontalDimension(x.around(FEEDS[0], dipole.feedGapM), strip[0], above(3), `feed gap ${mm(dipole.feedGapM)}`),
    ...horizontalDimension(x.around(TIPS[0], dipole.tipGapM), strip[0], above(2), `tip gap ${mm(dipole.tipGapM)}`),
    ...verticalDimension(strip, left, left - 16, `dipole ${mm(dipole.widthM)}`),
    ...verticalDimension(cell, left, left - 16 - LANE, `pitch ${mm(pitchM)}`),
    ...(layer && wire
      ? [
          ...horizontalDimension(x.around(TIPS[1], layer.gapM), wire[0], above(1), `wire gap ${mm(layer.gapM)}`),
          ...verticalDimension(wire, right, right + 16, `wire ${mm(layer.widthM)}`),
          ...verticalDimension([y(0), y(layer.offsetM)], right, right + 16 + LANE, `offset ${mm(layer.offsetM)}`),
        ]
      : []),
    ...x.strip(strip, 'copper', gaps.feed, gaps.tip),
    ...(wire ? x.strip(wire, 'wire', gaps.wire) : []),
    ...name(FEEDS[0], 0, 2, `Feed: ${formatQuantity(geometry.feedOhm, 'Ω')} for each half cell${balun}`, 'feed'),
    ...name(TIPS[0], 0, 1, `Tip gap: ${partName(design, 'coupling')}`, 'coupling'),
    ...(layer ? name(TIPS[1], layer.offsetM, 0, `Wire gap: ${partName(design, 'layer')}`, 'layer') : []),
  ];
}

function sideView({ pitchM }: Design, geometry: Geometry): string[] {
  const { heightM, slab, dipole, layer } = geometry;
  const gaps = gapsOf(geometry);
  const totalM = heightM + slab.thicknessM;
  const scale = Math.min(WIDEST_SIDE / pitchM, VIEW / totalM);
  const [width, height] = [pitchM, totalM].map((lengthM) => Math.max(LEAST_SIDE, scale * lengthM));
  const isStretched = scale * Math.min(pitchM, totalM) < LEAST_SIDE;
  const z = (zM: number): number => VIEW_BOTTOM - (height * zM) / totalM;
  const sheet = (zM: number): PixelSpan => [z(zM) - 1.5, z(zM) + 1.5];
  const x = new AlongDipole(SIDE_VIEW_LEFT, width, pitchM);
  const [left, right] = x.whole;
  const hasSlab = slab.thicknessM > 0;
  const posts = geometry.feed === 'post' ? FEEDS : [];
  return [
    label(left - 40, 66, `From the side${isStretched ? ': heights not to scale' : ''}`, { bold: true }),
    ...(hasSlab
      ? [
          block(x.whole, [z(totalM), z(heightM)], 'slab'),
          label(left, z(totalM) - 8, `slab, ε = ${Number(slab.eps.toPrecision(4))}`),
          ...verticalDimension([z(totalM), z(heightM)], right, right + 16, `slab ${mm(slab.thicknessM)}`),
          ...verticalDimension([z(totalM), z(0)], right, right + 16 + 2 * LANE, `overall ${mm(totalM)}`),
        ]
      : []),
    ...verticalDimension([z(heightM), z(0)], right, right + 16 + LANE, `height ${mm(heightM)}`),
    ...posts.map((at) => {
      const [from, to] = x.around(at, dipole.feedGapM);
      return block([Math.max(left, from), to], [z(heightM), z(0)], 'faint');
    }),
    block(x.whole, [z(0), z(0) + 4], 'ink'),
    label(left, z(0) + 22, 'ground plane'),
    ...(layer
      ? [
          ...verticalDimension([z(heightM), z(heightM - layer.depthM)], left, left - 16, `depth ${mm(layer.depthM)}`),
          ...x.strip(sheet(heightM - layer.depthM), 'wire', gaps.wire),
        ]
      : []),
    ...x.strip(sheet(heightM), 'copper', gaps.feed, gaps.tip),
  ];
}

/**
 * One element of a `geometry` design from above and from the side, with its dimensions, as an SVG file.
 * @throws InputError for any other kind of design.
 */
export function cellDrawing(design: Design): string {
  const { model, groups } = design;
  if (model.kind !== 'geometry') throw new InputError(`There is nothing to draw. ${NOT_DRAWN[model.kind]}`);
  const turned = groups.some((group) => group.polarisation === 'y') ? '; a second set, not drawn, runs along y' : '';
  const post =
    model.geometry.feed === 'post' ? 'A post as wide as the dipole rises to each feed gap.' : 'There is no post.';
  return drawingSvg(`The cell of ${design.name}, with its dimensions`, WIDTH, HEIGHT, [
    label(MARGIN, 30, `${shortened(design.name, 48)}: the cell as it is solved`, { bold: true }),
    ...topView(design, model.geometry),
    ...sideView(design, model.geometry),
    label(MARGIN, HEIGHT - 36, `The dipoles run along x, to the right${turned}. ${post}`),
    label(
      MARGIN,
      HEIGHT - 18,
      "Not an etching mask: the circuit board, the pads and the balun's true shape are not modelled.",
    ),
  ]);
}
