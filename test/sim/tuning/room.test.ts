import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { Slice } from '../../../sim/cell/slice.js';
import { tuningFor } from '../../../sim/model/group.js';
import { predict } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { Intervals } from '../../../sim/tuning/intervals.js';
import { leastShortfall } from '../../../sim/tuning/level-set.js';
import { createTuner, tune } from '../../../sim/tuning/tune.js';
import { between, DUAL, SYSTEMS } from '../circuit/cases.js';
import { bruteForce } from './brute-force.js';

const WIDE70 = loadDesign('wide70');
const GRID = frequencyGrid(WIDE70.band, 41);

test('no point of a fine scan beats the level sets, whatever the ratios of quadratics', () => {
  const ratio = fc.tuple(between(-2, 2), between(0.001, 2), between(-1, 1), between(-1, 1), between(-1, 1));
  fc.assert(
    fc.property(fc.array(ratio, { minLength: 1, maxLength: 12 }), (rows) => {
      const slice = Object.assign(new Slice(rows.length), { count: rows.length });
      const { q0, q1, q2 } = slice.acceptedTerms;
      rows.forEach((row, k) => {
        [slice.centre[k], slice.width2[k], q0[k], q1[k], q2[k]] = row;
      });
      const worst = (x) => Math.max(...rows.map((_, k) => 1 - slice.accepted(k, x)));
      const within = new Intervals();
      within.reset(-1, 1);
      const { at, cost } = leastShortfall(slice, [{ terms: slice.acceptedTerms, share: 1 }], within);
      expect(Math.abs(at)).toBeLessThanOrEqual(1 + 1e-15);
      expect(cost).toBeCloseTo(worst(at), 9);
      expect(cost).toBeLessThan(Math.min(...Array.from({ length: 401 }, (_, i) => worst(i / 200 - 1))) + 1e-8);
    }),
    { numRuns: 500 },
  );
});

test.each([
  ['two varactors', { powerDbm: 0 }],
  ['two varactors', { powerDbm: 10 }],
  ['two varactors', { powerDbm: 13, biasError: { layer: { offsetV: 0.1, share: 0.03 } } }],
  ['two varactors', { powerDbm: 5, coPolarFloor: 0.45 }],
  ['two varactors', { coPolarFloor: 0.68 }],
  ['layer alone', { powerDbm: 10 }],
  ['switch', { powerDbm: 10 }],
  ['loaded shorted stub', { powerDbm: 8 }],
])('the tuner does as well as brute force: %s, %j', (name, demands) => {
  const design = { ...SYSTEMS[name], ...demands };
  for (const direction of [
    { thetaDeg: 45, phiDeg: 45 },
    { thetaDeg: 70, phiDeg: 80 },
  ]) {
    const wanted = bruteForce(design, direction, GRID);
    const got = createTuner(design, GRID)(direction);
    expect(got.roomHeld).toBe(true);
    if (wanted.floorHeld) {
      expect(got.floorHeld).toBe(true);
      expect(got.worstVswr).toBeLessThan(wanted.worstVswr * 1.002);
    } else if (!got.floorHeld) {
      const least = (score) =>
        Math.min(score.minEfficiency - 0.7, score.minCoPolarEfficiency - design.coPolarFloor || 1);
      expect(least(got)).toBeGreaterThan(least(wanted) - 0.001);
    }
  }
});

test('both polarisations have room, by the sweep that plans use', () => {
  const design = { ...DUAL, powerDbm: 8 };
  const direction = { thetaDeg: 65, phiDeg: 20 };
  const { rf } = predict(design, direction, tuningFor(design, tune(design, direction).bias));
  expect(rf.maxPowerDbm).toBeGreaterThanOrEqual(8);
  expect(rf.maxPowerDbm).toBeLessThan(8.05);
});

test('where no bias has room, the tuner finds the most power that any has room for', () => {
  const direction = { thetaDeg: 70, phiDeg: 90 };
  const design = { ...WIDE70, powerDbm: 30 };
  const { roomHeld, safePowerDbm } = createTuner(design, GRID)(direction);
  expect(roomHeld).toBe(false);
  expect(safePowerDbm).toBeGreaterThan(bruteForce(design, direction, GRID).safePowerDbm - 0.02);
  expect(createTuner({ ...design, powerDbm: safePowerDbm - 0.02 }, GRID)(direction).roomHeld).toBe(true);
});
