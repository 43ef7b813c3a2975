import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { sweep } from '../../../sim/prediction/sweep.js';
import { ROOT } from '../../support/environment.js';
import { variant } from './cells.js';

const { geometries } = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/vectors/full-wave-vectors.json'), 'utf8'));

function designOf({ cell, circuit }) {
  const geometry = {
    ...circuit,
    heightM: cell.heightMm / 1e3,
    slab: { thicknessM: cell.slabMm / 1e3, eps: cell.slabEps },
    dipole: { widthM: cell.dipoleWidthMm / 1e3, feedGapM: cell.feedGapMm / 1e3, tipGapM: cell.tipGapMm / 1e3 },
    layer: {
      depthM: cell.layerDepthMm / 1e3,
      widthM: cell.wireWidthMm / 1e3,
      offsetM: cell.wireYMm / 1e3,
      gapM: cell.layerGapMm / 1e3,
    },
    feed: cell.substrate === 'post' ? 'post' : 'none',
  };
  return variant(geometry, { pitchM: cell.periodYMm / 1e3 });
}

describe.each(geometries.filter(({ cell }) => cell.substrate !== 'tem'))('$name', (vectors) => {
  it.each(vectors.cases)('has the Γ and efficiency of the vectors at θ $thetaDeg°, φ $phiDeg°', (scan) => {
    const part = (given) => ({ diodeV: 0, resistanceOhm: 0, inductanceH: 0, ...given });
    const tuning = { coupling: part(scan.tuning.coupling), layer: part(scan.tuning.layer) };
    const frequencyHz = scan.points.map((point) => point.frequencyHz);
    const found = sweep(designOf(vectors), scan, tuning, frequencyHz);
    scan.points.forEach(({ inputOhm: [r, x], efficiency }, i) => {
      const below = (r + 100) ** 2 + x * x;
      const [re, im] = [(r * r + x * x - 100 ** 2) / below, (200 * x) / below];
      expect(Math.hypot(found.gammaRe[i] - re, found.gammaIm[i] - im)).toBeLessThan(0.002);
      expect(Math.abs(found.efficiency[i] - efficiency)).toBeLessThan(0.002);
    });
  });
});
