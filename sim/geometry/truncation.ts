import type { Geometry } from '../model/geometry.js';

/** Where the solver cuts off each of its series. */
export interface Truncation {
  /** Floquet harmonics along the dipole, on either side of 0. */
  readonly harmonicsX: number;
  /** Those that are solved anew in each direction. The outer ones are solved once, and interpolated. */
  readonly innerHarmonicsX: number;
  /** Harmonics across the dipole, on either side of 0. An integral stands for the rest. */
  readonly harmonicsY: number;
  /** Chebyshev profiles of the current across the dipole, and across the layer's wire. */
  readonly dipoleProfiles: number;
  readonly wireProfiles: number;
  /** Cosines of the current up the post. */
  readonly postTerms: number;
}

function within(wanted: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.ceil(wanted)));
}

/** An odd count ends on an even profile, which is the kind that a gap drives. */
function oddWithin(wanted: number, least: number, most: number): number {
  return within(wanted, least, most) | 1;
}

/** The distance between the edges of the dipole and a wire `offsetM` aside, in metres. */
function distanceM({ dipole, layer }: Geometry, offsetM: number): number {
  if (!layer) return Infinity;
  return Math.hypot(layer.depthM, Math.max(0, offsetM - (dipole.widthM + layer.widthM) / 2));
}

/**
 * Mode counts for a geometry, up to the wavenumber `topK` in rad/m. Each follows the finest feature that its series
 * must resolve. The factors come from convergence runs on random geometries, which the tests repeat.
 */
export function chooseTruncation(geometry: Geometry, pitchM: number, topK: number): Truncation {
  const { heightM, slab, dipole, layer, feed } = geometry;
  const periodM = pitchM / 2;
  const offsetM = Math.abs(layer?.offsetM ?? 0);
  const slabK = topK * Math.sqrt(slab.eps);
  const sideM = pitchM - Math.max(dipole.widthM, layer?.widthM ?? 0);
  // An outer harmonic has died away before it reaches the next row, so it does not depend on the scan across the rows.
  const nextRowM = Math.min(sideM, distanceM(geometry, pitchM - offsetM));
  const outerK = Math.max(4.5 * slabK, 7 / nextRowM) + topK;
  const innerHarmonicsX = within((outerK * periodM) / (2 * Math.PI) - 1, 1, 40);
  const gapM = Math.min(dipole.feedGapM, dipole.tipGapM, layer?.gapM ?? Infinity);
  const nearestM = Math.min(distanceM(geometry, offsetM), heightM - (layer?.depthM ?? 0), 2 * sideM);
  const toPostM = offsetM - (dipole.widthM + (layer?.widthM ?? 0)) / 2;
  // A strip needs more profiles as it grows wide against its gaps, its neighbours and the wavelength.
  const profilesFor = (widthM: number, stripGapM: number): number =>
    Math.max(1.1 * Math.sqrt((1.5 * widthM) / stripGapM), 1.2 * (widthM / nearestM) + widthM * slabK, widthM / periodM);
  const dipoleProfiles = oddWithin(profilesFor(dipole.widthM, Math.min(dipole.feedGapM, dipole.tipGapM)), 3, 9);
  const acrossM = Math.min(layer?.depthM ?? Infinity, 1 / slabK, sideM / 2);
  const postTerms = Math.max(
    5 + (heightM * topK) / Math.PI,
    2.4 * Math.sqrt(heightM / dipole.widthM),
    layer ? heightM / toPostM : 0,
  );
  return {
    harmonicsX: Math.max(Math.ceil((6 * periodM) / gapM), 8 * innerHarmonicsX),
    innerHarmonicsX,
    harmonicsY: within(Math.max(pitchM / acrossM, 2.5 * dipoleProfiles), 8, 200),
    dipoleProfiles,
    wireProfiles: layer ? oddWithin(1.1 * profilesFor(layer.widthM, layer.gapM), 1, 7) : 0,
    postTerms: feed === 'post' ? within(postTerms, 6, 32) : 0,
  };
}
