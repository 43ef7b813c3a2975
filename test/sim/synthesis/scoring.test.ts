import { expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { coneDirections } from '../../../sim/prediction/verify.js';
import { check, threeAngles } from '../../../sim/synthesis/scoring.js';
import { tune } from '../../../sim/tuning/tune.js';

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
