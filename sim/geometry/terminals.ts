import type { Geometry } from '../model/geometry.js';

/** What joins the harmonics along x: each term of the post's current, and then the feed, tip and layer gaps. */
export class Terminals {
  readonly count: number;
  /** The row that each has among those that a harmonic keeps. */
  readonly rows: readonly number[];
  /** Set by `weigh`. */
  readonly weights: Float64Array;

  constructor(
    private readonly geometry: Geometry,
    readonly postTerms: number,
  ) {
    const gapRows = geometry.layer ? [postTerms, postTerms, postTerms + 1] : [postTerms, postTerms];
    this.rows = [...Array.from({ length: postTerms }, (_, term) => term), ...gapRows];
    this.count = this.rows.length;
    this.weights = new Float64Array(this.count);
  }

  /** At low k, a decaying harmonic grows as k between two gaps, and as 1 / k between two of the post's terms. */
  growth(row: number, column: number, k: number): number {
    if (row < this.postTerms !== column < this.postTerms) return 1;
    return row < this.postTerms ? 1 / k : k;
  }

  /**
   * Each terminal's part in harmonic `m`. A gap of length g has a uniform field, so its part is sinc(kx·g/2); the post
   * stands on the feed gap's footprint. The gaps half a period along alternate in sign. The phase that the scan gives
   * them is left out: it is the same in every harmonic, and no load can see it.
   */
  weigh(m: number, kx: number): void {
    const { dipole, layer } = this.geometry;
    const { weights, postTerms } = this;
    const sign = m & 1 ? -1 : 1;
    const feed = sinc((kx * dipole.feedGapM) / 2);
    for (let term = 0; term <= postTerms; term++) weights[term] = feed;
    weights[postTerms + 1] = sign * sinc((kx * dipole.tipGapM) / 2);
    if (layer) weights[postTerms + 2] = sign * sinc((kx * layer.gapM) / 2);
  }
}

function sinc(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}
