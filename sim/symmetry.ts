import type { Design } from './design.js';
import { wrapDeg } from './direction.js';

/**
 * Which mirror images of a direction behave alike.
 * `quadrant`: φ → −φ and φ → 180° − φ. `mirror-x`: φ → −φ alone. `mirror-y`: φ → 180° − φ alone.
 */
export const SYMMETRIES = ['quadrant', 'mirror-x', 'mirror-y', 'none'] as const;
export type Symmetry = (typeof SYMMETRIES)[number];

/** The azimuths that describe all others, first and last. */
export const PHI_SPAN_DEG: Readonly<Record<Symmetry, readonly [number, number]>> = {
  quadrant: [0, 90],
  'mirror-x': [0, 180],
  'mirror-y': [-90, 90],
  none: [0, 360],
};

/** The azimuth inside `PHI_SPAN_DEG` that behaves like `phiDeg`. */
export function foldPhiDeg(symmetry: Symmetry, phiDeg: number): number {
  const turnDeg = wrapDeg(phiDeg);
  if (symmetry === 'none') return turnDeg;
  const halfDeg = turnDeg > 180 ? 360 - turnDeg : turnDeg;
  if (symmetry === 'mirror-x') return halfDeg;
  const quarterDeg = halfDeg > 90 ? 180 - halfDeg : halfDeg;
  return symmetry === 'mirror-y' && turnDeg > 180 ? 0 - quarterDeg : quarterDeg;
}

export function symmetryOf({ model }: Design): Symmetry {
  return model.kind === 'circuit' ? 'quadrant' : model.network.symmetry;
}

/** Scan angles: every θ with every φ. Both lists rise. */
export interface AngleGrid {
  readonly thetaDeg: readonly number[];
  readonly phiDeg: readonly number[];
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
