import { columns, type NumberColumn } from './columns.js';

/**
 * A cell's response to one part's elastance s = 1/C, in 1/F, with every other part held. The cell is linear, so at
 * each chosen frequency, with t = s − centre, a share of the available power is a ratio of quadratics (derived):
 *
 *     accepted, 1 − |Γ|² = (a0 + a1·t + a2·t²) / (t² + width2)
 *     radiated           = (e0 + e1·t + e2·t²) / (t² + width2)
 */
export class Slice {
  count = 0;
  /**
   * `series`: the part is in series with all the load, behind a lossless feed, so only a0 and e0 are not 0.
   * `lossy-feed`: the same behind a feed with loss, which adds a1 and a2. `general`: any network.
   */
  shape: 'series' | 'lossy-feed' | 'general' = 'general';
  readonly centre: NumberColumn;
  readonly width2: NumberColumn;
  readonly a0: NumberColumn;
  readonly a1: NumberColumn;
  readonly a2: NumberColumn;
  readonly e0: NumberColumn;
  readonly e1: NumberColumn;
  readonly e2: NumberColumn;

  constructor(mostPoints: number) {
    [this.centre, this.width2, this.a0, this.a1, this.a2, this.e0, this.e1, this.e2] = columns(8, mostPoints);
  }

  accepted(k: number, elastance: number): number {
    const t = elastance - this.centre[k];
    return (this.a0[k] + t * (this.a1[k] + t * this.a2[k])) / (t * t + this.width2[k]);
  }

  efficiency(k: number, elastance: number): number {
    const t = elastance - this.centre[k];
    return (this.e0[k] + t * (this.e1[k] + t * this.e2[k])) / (t * t + this.width2[k]);
  }
}
