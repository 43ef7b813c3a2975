import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { commandRange, tuningFor } from '../../../sim/model/group.js';
import { scorer } from '../../../sim/prediction/score.js';
import { predict } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { createTuner, tune } from '../../../sim/tuning/tune.js';
import { between, DUAL, START, SYSTEMS } from '../circuit/cases.js';
import { bruteForce } from './brute-force.js';

const EDGE = { thetaDeg: 68, phiDeg: 57 };
const inCone = fc.record({ thetaDeg: between(0, 70), phiDeg: between(0, 360) });

test.each([
  { lowHz: 1e9, highHz: 5e9, limit: 2.42 },
  { lowHz: 2.4e9, highHz: 2.5e9, limit: 1.86 },
  { lowHz: 3.3e9, highHz: 3.8e9, limit: 1.43 },
])('holds the starting design under $limit over the cone, from $lowHz to $highHz Hz', ({ limit, ...band }) => {
  const tuneAt = createTuner(START, frequencyGrid(band));
  const predictions = [];
  for (let thetaDeg = 0; thetaDeg <= 70; thetaDeg += 2) {
    for (let phiDeg = 0; phiDeg <= 90; phiDeg += 3) {
      const direction = { thetaDeg, phiDeg };
      predictions.push(predict(START, direction, tuningFor(START, tuneAt(direction).bias), band));
    }
  }
  expect(Math.max(...predictions.map(({ worstVswr }) => worstVswr))).toBeLessThanOrEqual(limit);
  expect(Math.min(...predictions.map(({ minEfficiency }) => minEfficiency))).toBeGreaterThanOrEqual(0.7);
});

describe.each(Object.keys(SYSTEMS))('%s', (name) => {
  test('is tuned no worse than by brute force, and scored as its prediction is', () => {
    const bands = fc.oneof(fc.constant(START.band), fc.record({ lowHz: between(1e9, 3e9), highHz: between(3e9, 5e9) }));
    fc.assert(
      fc.property(inCone, bands, fc.constantFrom(0, 0.7, 0.85), (direction, band, efficiencyFloor) => {
        const design = { ...SYSTEMS[name], efficiencyFloor };
        const got = tune(design, direction, band);
        const rival = bruteForce(design, direction, band);
        if (rival.floorHeld) expect(got.floorHeld).toBe(true);
        if (rival.floorHeld) expect(got.worstVswr).toBeLessThan(rival.worstVswr + 0.001);
        else expect(got.minEfficiency).toBeGreaterThan(rival.minEfficiency - 0.0002);
        const predicted = predict(design, direction, tuningFor(design, got.bias), band);
        expect(got.worstVswr).toBeCloseTo(predicted.worstVswr, 7);
        expect(got.minEfficiency).toBeCloseTo(predicted.minEfficiency, 9);
        expect(got.floorHeld).toBe(predicted.minEfficiency >= efficiencyFloor);
      }),
      { numRuns: 3, endOnFailure: true },
    );
  });
});

test('two polarisations are tuned no worse than by brute force on all four groups at once', () => {
  const direction = { thetaDeg: 62, phiDeg: 15 };
  const got = tune(DUAL, direction);
  expect(got.floorHeld).toBe(true);
  expect(got.worstVswr).toBeLessThan(bruteForce(DUAL, direction, DUAL.band).worstVswr + 0.001);
  expect(got.worstVswr).toBeCloseTo(predict(DUAL, direction, tuningFor(DUAL, got.bias)).worstVswr, 7);
});

test('gives up VSWR to hold the floor', () => {
  const [free, held] = [0, 0.78].map((efficiencyFloor) => tune({ ...START, efficiencyFloor }, EDGE));
  expect(free.minEfficiency).toBeLessThan(0.7);
  expect(held.minEfficiency).toBeGreaterThanOrEqual(0.78);
  expect(held.worstVswr).toBeGreaterThan(free.worstVswr);
});

test('where the floor cannot be held, gives the most efficient state', () => {
  const design = { ...START, efficiencyFloor: 0.95 };
  const [got, rival] = [tune(design, EDGE), bruteForce(design, EDGE, design.band)];
  expect([got.floorHeld, rival.floorHeld]).toEqual([false, false]);
  expect(got.minEfficiency).toBeCloseTo(rival.minEfficiency, 3);
});

test('a bias frozen at broadside reaches VSWR 6 at the edge of the H-plane', () => {
  const { worstVswr } = scorer(START, { thetaDeg: 70, phiDeg: 90 })(tune(START, BROADSIDE).bias);
  expect(worstVswr).toBeCloseTo(6.05, 1);
});

test('says when the floor cannot be held, and finds a floor that only just can', () => {
  const nearest = tune({ ...START, efficiencyFloor: 0.99 }, EDGE);
  expect(nearest.floorHeld).toBe(false);
  expect(tune({ ...START, efficiencyFloor: nearest.minEfficiency - 1e-4 }, EDGE).floorHeld).toBe(true);
  expect(tune({ ...START, efficiencyFloor: nearest.minEfficiency + 1e-4 }, EDGE).floorHeld).toBe(false);
});

test('keeps every bias inside the range that calibration leaves', () => {
  const groups = START.groups.map((group) => ({ ...group, minV: 2, maxV: 3.5, biasGain: 1.03, biasOffsetV: -0.1 }));
  const tuneAt = createTuner({ ...START, groups }, frequencyGrid(START.band));
  const { minV, maxV } = commandRange(groups[0]);
  const volts = fc.sample(inCone, 50).flatMap((direction) => Object.values(tuneAt(direction).bias));
  expect(Math.min(...volts)).toBeGreaterThanOrEqual(minV);
  expect(Math.max(...volts)).toBeLessThanOrEqual(maxV);
  expect(Math.max(...volts)).toBeCloseTo(maxV, 6);
});

test.each(['two varactors', 'switch', 'positioner', 'loaded open stub'])(
  'a result does not depend on earlier directions: %s',
  (name) => {
    const tuneAt = createTuner(SYSTEMS[name], frequencyGrid(START.band));
    for (const direction of [...fc.sample(inCone, 6), EDGE, { ...EDGE, phiDeg: 3 }]) {
      expect(tuneAt(direction)).toEqual(tune(SYSTEMS[name], direction));
    }
  },
);

test('the coarse search comes within 0.005 of the full one', () => {
  const grid = frequencyGrid(START.band, 25);
  const [coarse, fine] = [true, false].map((coarse) => createTuner(START, grid, { coarse }));
  fc.assert(fc.property(inCone, (direction) => coarse(direction).worstVswr < fine(direction).worstVswr + 0.005));
});

test('tunes for a single frequency', () => {
  const band = { lowHz: 2.45e9, highHz: 2.45e9 };
  expect(tune(START, EDGE, band).worstVswr).toBeLessThan(bruteForce(START, EDGE, band).worstVswr + 0.001);
});

test('with no groups, only scores', () => {
  const design = loadDesign('tcda-ib');
  expect(tune(design, BROADSIDE)).toEqual({
    bias: {},
    floorHeld: true,
    roomHeld: true,
    ...scorer(design, BROADSIDE)({}),
  });
});

test('tunes the y groups for φ − 90°', () => {
  const got = tune(DUAL, { thetaDeg: 65, phiDeg: 10 });
  const [x, y] = [10, -80].map((phiDeg) => tune(START, { thetaDeg: 65, phiDeg }));
  expect(got.bias).toEqual({ ...x.bias, 'coupling-y': y.bias.coupling, 'layer-y': y.bias.layer });
  expect(got.worstVswr).toBe(Math.max(x.worstVswr, y.worstVswr));
});
