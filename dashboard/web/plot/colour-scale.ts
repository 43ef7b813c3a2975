export type Rgb = readonly [number, number, number];

/** Bands of colour between `edges`, which has one entry more than `colours` and may rise or fall. */
export interface ColourScale {
  readonly edges: readonly number[];
  readonly colours: readonly Rgb[];
  /** Index of the edge that is a design limit. */
  readonly limitEdge?: number;
}

// Blue against orange, each ordered by lightness, stays distinct in every common colour-vision deficiency.
const WITHIN: readonly Rgb[] = [
  [16, 52, 110],
  [20, 78, 143],
  [28, 106, 168],
  [48, 135, 186],
  [84, 163, 201],
  [128, 189, 215],
  [174, 214, 229],
];
const BEYOND: readonly Rgb[] = [
  [252, 196, 112],
  [243, 154, 62],
  [219, 112, 30],
  [178, 76, 16],
  [128, 48, 12],
];

function divide(from: number, to: number, parts: number): number[] {
  return Array.from({ length: parts + 1 }, (_, part) => (part === parts ? to : from + ((to - from) * part) / parts));
}

/** Blues from `best` to `limit`, then oranges as far as `worst`. */
export function limitScale(best: number, limit: number, worst: number): ColourScale {
  return {
    edges: [...divide(best, limit, WITHIN.length), ...divide(limit, worst, BEYOND.length).slice(1)],
    colours: [...WITHIN, ...BEYOND],
    limitEdge: WITHIN.length,
  };
}

/** Dark at `low` and bright at `high`. */
export function levelScale(low: number, high: number): ColourScale {
  const colours: Rgb[] = [[10, 22, 48], [13, 36, 80], ...WITHIN, [255, 250, 220]];
  return { edges: divide(low, high, colours.length), colours };
}

/** A value on an edge takes the colour before it, and one past either end the colour at that end. */
export function colourOf({ edges, colours }: ColourScale, value: number): Rgb {
  const sense = Math.sign(edges[1] - edges[0]);
  let band = 0;
  while (band < colours.length - 1 && sense * (value - edges[band + 1]) > 0) band++;
  return colours[band];
}
