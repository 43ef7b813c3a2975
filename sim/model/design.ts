import type { Band } from '../scan/band.js';
import { type AngleGrid, PHI_SPAN_DEG, type Symmetry } from '../scan/symmetry.js';
import type { Circuit } from './circuit.js';
import { type Geometry, geometrySymmetry, solvableBand } from './geometry.js';
import type { Group } from './group.js';
import type { ScanNetwork } from './scan-network.js';
import type { Rlc } from './tuning-state.js';

/** What stands between the feed and free space: the equivalent circuit, a user's full-wave model, or dimensions. */
export type CellModel =
  | { readonly kind: 'circuit'; readonly circuit: Circuit }
  | { readonly kind: 'network'; readonly network: ScanNetwork }
  | { readonly kind: 'geometry'; readonly geometry: Geometry };

/** How far one diode's real bias may lie from a planned V: `offsetV` + `share` × V. */
export interface BiasError {
  readonly offsetV: number;
  readonly share: number;
}

/** An array's unit cell and what is asked of it. Plain data: it can be cloned to a worker, and hashed. */
export interface Design {
  readonly name: string;
  readonly description: string;
  /** The command that produced the design, if one did. */
  readonly madeBy?: string;
  readonly band: Band;
  readonly maxScanDeg: number;
  readonly vswrLimit: number;
  readonly efficiencyFloor: number;
  /** The least share of the available power that must leave in the wanted polarisation. */
  readonly coPolarFloor?: number;
  /** RF power available at each element, for which every bias keeps room. */
  readonly powerDbm?: number;
  /** By group, from the rig and its calibration. Set only with a power, which must have room despite it. */
  readonly biasError?: Readonly<Record<string, BiasError>>;
  /** Element spacing, in x and y. */
  readonly pitchM: number;
  /**
   * How the two half cells of an element are fed. `separate`, the default: each has its own steering delay.
   * `joined`: they share one port and one delay, through a divider.
   */
  readonly halves?: 'separate' | 'joined';
  readonly model: CellModel;
  /** Empty for an array that is not tuned. */
  readonly groups: readonly Group[];
  /** Parts that no bias moves, by element. */
  readonly fixed: Readonly<Record<string, Rlc>>;
}

export function symmetryOf({ model, pitchM }: Design): Symmetry {
  if (model.kind === 'geometry') return geometrySymmetry(model.geometry, pitchM);
  return model.kind === 'circuit' ? 'quadrant' : model.network.symmetry;
}

/** The frequencies at which a design's model has values. They reach past its band, unless its files end there. */
export function modelledBand({ model, pitchM }: Design): Band {
  if (model.kind === 'geometry') return solvableBand(model.geometry, pitchM);
  if (model.kind === 'circuit') return { lowHz: 1e3, highHz: 1e12 };
  const { frequencyHz } = model.network;
  return { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] };
}

/** `firstDeg`, every `stepDeg` after it, and `lastDeg`. */
function anglesBetween(firstDeg: number, lastDeg: number, stepDeg: number): number[] {
  const steps = Math.ceil((lastDeg - firstDeg) / stepDeg - 1e-6);
  return [...Array.from({ length: steps }, (_, i) => Number((firstDeg + i * stepDeg).toFixed(9))), lastDeg];
}

/** The part of a design's cone that symmetry does not repeat, edges included. */
export function coneGrid(design: Design, stepDeg: number): AngleGrid {
  return {
    thetaDeg: anglesBetween(0, design.maxScanDeg, stepDeg),
    phiDeg: anglesBetween(...PHI_SPAN_DEG[symmetryOf(design)], stepDeg),
  };
}
