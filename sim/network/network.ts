/**
 * Which mirror images of a direction behave alike.
 * `quadrant`: φ → −φ and φ → 180° − φ. `mirror-x`: φ → −φ alone. `mirror-y`: φ → 180° − φ alone.
 */
export type Symmetry = 'quadrant' | 'mirror-x' | 'mirror-y' | 'none';

/** A unit cell from a full-wave solver: S-parameters on a grid of scan angles. */
export interface Network {
  /** Where the files were read from. */
  readonly folder: string;
  readonly symmetry: Symmetry;
  /** Port names in the files' order: `feed`, and the element of each group. */
  readonly ports: readonly string[];
}
