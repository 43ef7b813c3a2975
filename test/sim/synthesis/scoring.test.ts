import { expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { coneDirections } from '../../../sim/prediction/verify.js';
import { check, threeAngles } from '../../../sim/synthesis/scoring.js';
import { ScoringGrid } from '../../../sim/synthesis/scoring-grid.js';
import { tune } from '../../../sim/tuning/tune.js';
import { tipsOnly, variant } from '../geometry/cells.js';

it('finds a peak that lies between the nodes of its grid', () => {
  const design = loadDesign('switched-ground');
  const finely = Array.from({ length: 241 }, (_, i) => tune(design, { thetaDeg: i / 4, phiDeg: 90 }).worstVswr);
  const onGrid = check(design, coneDirections(design, 5)).worstVswr;
  const peak = Math.max(...finely);
  expect(onGrid).toBeLessThan(peak - 0.3);
  // The last step is 0.31°, on a slope of 0.17 a degree.
  expect(check(design).worstVswr).toBeGreaterThan(peak - 0.055);
});

it('counts a shortfall of efficiency as a miss, however good the VSWR', () => {
  const design = { ...loadDesign('wide70-start'), vswrLimit: 10 };
  expect(check(design, threeAngles(70)).miss).toBeLessThan(0);
  expect(check({ ...design, efficiencyFloor: 0.9 }, threeAngles(70)).miss).toBeGreaterThan(0);
});

it('finds a resonance of a geometry between its frequencies, and then looks for it in every trial', () => {
  const design = variant(tipsOnly.model.geometry, { pitchM: 0.033, maxScanDeg: 1, efficiencyFloor: 0 });
  const direction = { thetaDeg: 1, phiDeg: 0 };
  expect(tune(design, direction).worstVswr).toBeLessThan(10);
  expect(check(design, [direction]).worstVswr).toBeGreaterThan(20);

  const sample = new ScoringGrid(1, [direction]);
  const trial = { ...design, pitchM: 0.0331 };
  const vswrOfTrial = () => design.vswrLimit * Math.exp(sample.missOf([trial], Infinity));
  expect(vswrOfTrial()).toBeLessThan(10);
  sample.follow(design);
  expect(vswrOfTrial()).toBeGreaterThan(20);
});
