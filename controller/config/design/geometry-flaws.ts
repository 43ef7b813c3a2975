import { formatQuantity } from '../../../sim/base/units.js';
import type { Design } from '../../../sim/model/design.js';
import { type Geometry, solvableBand, type WireLayer } from '../../../sim/model/geometry.js';
import { formatBand } from '../../../sim/scan/band.js';
import type { KeyPath } from '../files/document.js';

/** What is wrong, and the key in the design file that it concerns. */
export type Flaw = readonly [path: KeyPath, message: string];

/** As shares of the pitch: the finest feature and the least clearance that the solver's series resolve. */
const LEAST = { feature: 1 / 2500, clearance: 1 / 100 };
/** The tallest stack, in pitches. A length far above it has usually lost its unit. */
const MOST_HEIGHT = 10;

const metres = (lengthM: number): string => formatQuantity(lengthM, 'm');

function* rangeFlaws(key: string, lengthM: number, leastM: number, mostM: number, why: string): Generator<Flaw> {
  const at = ['geometry', ...key.split('.')];
  if (lengthM > mostM) yield [at, `${key} is ${metres(lengthM)}, but must be at most ${metres(mostM)}: ${why}.`];
  else if (lengthM < leastM) {
    yield [at, `${key} is ${metres(lengthM)}; at this pitch the solver resolves no less than ${metres(leastM)}.`];
  }
}

function* layerFlaws(geometry: Geometry, layer: WireLayer, pitchM: number): Generator<Flaw> {
  const [featureM, clearanceM] = [LEAST.feature * pitchM, LEAST.clearance * pitchM];
  const deepestM = geometry.heightM - clearanceM;
  yield* rangeFlaws('layer.depthM', layer.depthM, clearanceM, deepestM, 'the wire lies above the ground plane');
  yield* rangeFlaws('layer.widthM', layer.widthM, featureM, pitchM / 2, 'a wire covers at most half of the cell');
  yield* rangeFlaws('layer.gapM', layer.gapM, featureM, pitchM / 2 - featureM, 'a half cell is half the pitch long');
  const offsetM = Math.abs(layer.offsetM);
  yield* rangeFlaws('layer.offsetM', offsetM, 0, (1 + 1e-9) * (pitchM / 2), 'it is measured from the nearest dipole');
  const besideM = (geometry.dipole.widthM + layer.widthM) / 2 + clearanceM;
  if (geometry.feed === 'post' && offsetM < besideM) {
    const cause = 'the wire would touch the post, which is as wide as the dipole';
    yield [['geometry', 'layer', 'offsetM'], `layer.offsetM must be at least ${metres(besideM)}: ${cause}.`];
  }
}

/** Dimensions that cannot be built, or that the solver cannot resolve. */
export function* dimensionFlaws({ pitchM, band }: Design, geometry: Geometry): Generator<Flaw> {
  const { heightM, slab, dipole, layer } = geometry;
  const [featureM, clearanceM] = [LEAST.feature * pitchM, LEAST.clearance * pitchM];
  const tall = `the solver takes ${MOST_HEIGHT} times the pitch, and a bare number is in metres`;
  yield* rangeFlaws('heightM', heightM, 2 * clearanceM, MOST_HEIGHT * pitchM, tall);
  yield* rangeFlaws('slab.thicknessM', slab.thicknessM, 0, MOST_HEIGHT * pitchM, tall);
  yield* rangeFlaws('dipole.widthM', dipole.widthM, featureM, 0.9 * pitchM, 'the next row is one pitch away');
  const longer = dipole.feedGapM > dipole.tipGapM ? 'feedGapM' : 'tipGapM';
  const shorter = longer === 'feedGapM' ? 'tipGapM' : 'feedGapM';
  const both = `a half cell, ${metres(pitchM / 2)} long, holds both gaps and the copper between them`;
  const roomM = pitchM / 2 - 2 * featureM;
  yield* rangeFlaws(`dipole.${shorter}`, dipole[shorter], featureM, roomM, both);
  if (dipole[shorter] < roomM)
    yield* rangeFlaws(`dipole.${longer}`, dipole[longer], featureM, roomM - dipole[shorter], both);
  if (layer) yield* layerFlaws(geometry, layer, pitchM);
  const solvable = solvableBand(geometry, pitchM);
  if (band.lowHz < solvable.lowHz || band.highHz > solvable.highHz / 2) {
    const span = formatBand({ lowHz: solvable.lowHz, highHz: solvable.highHz / 2 });
    yield [['band'], `at a pitch of ${metres(pitchM)} under this slab, the band must lie within ${span}.`];
  }
}
