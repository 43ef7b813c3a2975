import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { Band } from '../scan/band.js';
import type { Symmetry } from '../scan/symmetry.js';
import type { Balun } from './circuit.js';

/** A printed wire along x, below the dipoles, with one gap in each half cell for the `layer` element. */
export interface WireLayer {
  /** Below the dipoles. */
  readonly depthM: number;
  readonly widthM: number;
  /** Along y, from the dipole's centre line to the wire's. */
  readonly offsetM: number;
  /** Under the dipole's tip gap. */
  readonly gapM: number;
}

/**
 * One half cell in metres: half the design's pitch along the dipole (x), and the whole pitch across it (y). Conductors
 * are perfect and flat. The feed gap is at x = 0, and the tip gap, which holds the `coupling` element, half-way along.
 */
export interface Geometry {
  readonly feedOhm: number;
  /** Where the balun's lengths are stated. */
  readonly referenceHz: number;
  /** From the ground plane to the dipoles, in air. */
  readonly heightM: number;
  /** Lies on the dipoles. */
  readonly slab: { readonly thicknessM: number; readonly eps: number };
  readonly dipole: { readonly widthM: number; readonly feedGapM: number; readonly tipGapM: number };
  readonly layer: WireLayer | null;
  /** `post`: the balun's outside is a conductor from the ground plane to the feed gap. */
  readonly feed: 'post' | 'none';
  readonly balun: Omit<Balun, 'loadedStub'> | null;
}

/** The places that hold a part: the tip gap and, with a layer, its gap. */
export function geometryElements({ layer }: Geometry): string[] {
  return layer ? ['coupling', 'layer'] : ['coupling'];
}

/** A wire under the dipole, or midway between two rows, keeps the cell its own mirror image in y. */
export function geometrySymmetry({ layer }: Geometry, pitchM: number): Symmetry {
  const halfPitches = (2 * (layer?.offsetM ?? 0)) / pitchM;
  return Math.abs(halfPitches - Math.round(halfPitches)) < 1e-6 ? 'quadrant' : 'mirror-y';
}

/** Where the solver works. Rounding spoils it below this, and above it the cell holds too many modes. */
export function solvableBand({ slab }: Geometry, pitchM: number): Band {
  const onePitchHz = SPEED_OF_LIGHT_M_PER_S / pitchM;
  return { lowHz: 1e-4 * onePitchHz, highHz: (4 * onePitchHz) / Math.sqrt(slab.eps) };
}
