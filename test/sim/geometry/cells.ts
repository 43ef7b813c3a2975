import { join } from 'node:path';
import { loadDesign } from '../../../controller/config/design/load.js';
import { ROOT } from '../../support/environment.js';

export const POST_AND_LAYER = join(ROOT, 'test/fixtures/post-and-layer.yaml');
export const withLayer = loadDesign(POST_AND_LAYER);

/** `withLayer`, but for some of its dimensions and some of its other keys. */
export function variant(dimensions, changes = {}) {
  const geometry = { ...withLayer.model.geometry, ...dimensions };
  const groups = withLayer.groups.filter(({ name }) => geometry.layer || name !== 'layer');
  return { ...withLayer, groups, model: { kind: 'geometry', geometry }, ...changes };
}

/** The re-optimised 70° design of the vectors that has no layer. */
export const tipsOnly = variant({
  heightM: 26.06e-3,
  slab: { thicknessM: 17.84e-3, eps: 1.7 },
  dipole: { widthM: 4.04e-3, feedGapM: 1e-3, tipGapM: 1e-3 },
  layer: null,
  balun: { openOhm: 10, openDeg: 15.62, shortOhm: 200, shortDeg: 49.74 },
});

/** Any buildable cell for 1 to 5 GHz, from a seeded source. */
export function randomDesign(random) {
  const even = (low, high) => low + (high - low) * random();
  const log = (low, high) => low * (high / low) ** random();
  const [pitchM, heightM, widthM, wireM] = [even(0.015, 0.03), even(0.01, 0.032), log(3e-4, 0.01), log(1e-4, 3e-3)];
  const feed = random() < 0.7 ? 'post' : 'none';
  const offsetM = random() < 0.4 ? pitchM / 2 : even(feed === 'post' ? (widthM + wireM) / 2 + 5e-4 : 0, pitchM / 2);
  const layer = { depthM: log(1e-3, heightM - 2e-3), widthM: wireM, offsetM, gapM: log(3e-4, 3e-3) };
  const dimensions = {
    heightM,
    slab: { thicknessM: random() < 0.15 ? 0 : log(1e-3, 0.025), eps: log(1.1, 4.5) },
    dipole: { widthM, feedGapM: log(2e-4, 2.5e-3), tipGapM: log(2e-4, 2.5e-3) },
    layer: random() < 0.7 ? layer : null,
    feed,
  };
  return variant(dimensions, { pitchM });
}

export function distance(first, second, i) {
  return Math.hypot(first.gammaRe[i] - second.gammaRe[i], first.gammaIm[i] - second.gammaIm[i]);
}
