import { wrapDeg } from './direction.js';

/**
 * Which mirror images of a direction behave alike.
 * `quadrant`: φ → −φ and φ → 180° − φ. `mirror-x`: φ → −φ alone. `mirror-y`: φ → 180° − φ alone.
 */
export const SYMMETRIES = ['quadrant', 'mirror-x', 'mirror-y', 'none'] as const;
/** Which scan angles behave alike, so that a table need hold only one of them. */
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

/** Scan angles: every θ with every φ. Both lists rise. */
export interface AngleGrid {
  readonly thetaDeg: readonly number[];
  readonly phiDeg: readonly number[];
}
