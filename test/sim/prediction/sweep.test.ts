import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../sim/base/input-error.js';
import { tuningFor } from '../../../sim/model/group.js';
import { scorer } from '../../../sim/prediction/score.js';
import { predict, sweep } from '../../../sim/prediction/sweep.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import {
  anyDirection,
  anyFixedDesign,
  between,
  biasAt,
  DUAL,
  fixedDesign,
  largestGap,
  START,
  SYSTEMS,
  VECTORS,
  variant,
} from '../circuit/cases.js';

const GRID = frequencyGrid({ lowHz: 0.5e9, highHz: 6e9 }, 23);
const OBLIQUE = { thetaDeg: 55, phiDeg: 35 };
const CURVES = ['resistanceOhm', 'reactanceOhm', 'vswr', 'efficiency', 'crossPol'];
const accepted = ({ gammaRe, gammaIm }) => gammaRe.map((re, i) => 1 - re ** 2 - gammaIm[i] ** 2);

function expectSame(got, wanted) {
  for (const curve of ['gammaRe', 'gammaIm', 'efficiency', 'crossPol']) {
    expect(largestGap(got[curve], wanted[curve]), curve).toBeLessThan(1e-7);
  }
}

test('matches the reference vectors', () => {
  expect(VECTORS.cases.length).toBeGreaterThanOrEqual(14);
  for (const wanted of VECTORS.cases) {
    const got = sweep(fixedDesign(VECTORS.circuits[wanted.circuit], wanted.tuning), wanted, {}, VECTORS.frequencyHz);
    for (const curve of CURVES) {
      const where = `${curve} of ${wanted.circuit} at (${wanted.thetaDeg}, ${wanted.phiDeg})`;
      wanted[curve].forEach((value, i) => {
        expect(Math.abs(got[curve][i] - value), where).toBeLessThanOrEqual(1e-6 * Math.abs(value) + 1e-12);
      });
    }
  }
});

describe('any circuit', () => {
  test('without loss, radiates all the power that it accepts', () => {
    fc.assert(
      fc.property(anyFixedDesign(0), anyDirection, (design, direction) => {
        const result = sweep(design, direction, {}, GRID);
        expect(largestGap(result.efficiency, accepted(result))).toBeLessThan(1e-9);
      }),
    );
  });

  test('with loss, radiates less than it accepts, and no less than nothing', () => {
    fc.assert(
      fc.property(anyFixedDesign(40), anyDirection, (design, direction) => {
        const result = sweep(design, direction, {}, GRID);
        const lost = accepted(result).map((share, i) => share - result.efficiency[i]);
        expect(Math.min(...lost, ...result.efficiency)).toBeGreaterThan(-1e-12);
        if (design.fixed.coupling.resistanceOhm > 1) expect(Math.max(...lost)).toBeGreaterThan(1e-5);
      }),
    );
  });

  test('is alike at φ, −φ and 180° − φ', () => {
    fc.assert(
      fc.property(anyFixedDesign(40), anyDirection, (design, { thetaDeg, phiDeg }) => {
        const at = (phi) => sweep(design, { thetaDeg, phiDeg: phi }, {}, GRID);
        expectSame(at(-phiDeg), at(phiDeg));
        expectSame(at(180 - phiDeg), at(phiDeg));
      }),
    );
  });

  test('does not depend on φ at broadside', () => {
    fc.assert(
      fc.property(anyFixedDesign(40), between(0, 360), (design, phiDeg) => {
        expectSame(sweep(design, { thetaDeg: 0, phiDeg }, {}, GRID), sweep(design, BROADSIDE, {}, GRID));
      }),
    );
  });

  test('stays finite where its lines are quarter and half waves long', () => {
    const quarters = fc.constantFrom(90, 180, 270, 360);
    const directions = fc.constantFrom(BROADSIDE, { thetaDeg: 60, phiDeg: 90 }, { thetaDeg: 90, phiDeg: 45 });
    const lengths = fc.tuple(quarters, quarters, quarters, quarters);
    const grids = fc.constantFrom([2.5e9], [2.5e9, 5e9, 10e9], frequencyGrid({ lowHz: 1.25e9, highHz: 20e9 }, 16));
    fc.assert(
      fc.property(anyFixedDesign(0), lengths, directions, grids, ({ model, fixed }, [a, b, c, d], direction, grid) => {
        const { balun, layer } = model.circuit;
        const circuit = {
          ...model.circuit,
          superstrateDeg: a,
          substrateDeg: b + 90,
          layer: layer && { ...layer, depthDeg: 90 },
          balun: balun && { ...balun, openDeg: c, shortDeg: d },
        };
        const result = sweep(fixedDesign(circuit, fixed), direction, {}, grid);
        for (const curve of CURVES) expect(result[curve].every(Number.isFinite), curve).toBe(true);
        expect(Math.min(...result.vswr)).toBeGreaterThanOrEqual(1);
        expect(largestGap(result.efficiency, accepted(result))).toBeLessThan(1e-6);
      }),
      { numRuns: 500 },
    );
  });

  test('scores a bias as its sweep does', () => {
    fc.assert(
      fc.property(anyFixedDesign(40), anyDirection, between(1e9, 5e9), (design, direction, hz) => {
        const { vswr, efficiency } = sweep(design, direction, {}, [hz]);
        const { worstVswr, minEfficiency } = scorer(design, direction, [hz])({});
        expect(largestGap([worstVswr, minEfficiency], [vswr[0], efficiency[0]])).toBeLessThan(1e-7);
      }),
    );
  });
});

test('gives the same on a long even grid as at single frequencies', () => {
  const tuning = tuningFor(START, biasAt(START, 0.3));
  const grid = frequencyGrid(START.band, 100_001);
  const whole = sweep(START, OBLIQUE, tuning, grid);
  for (const i of [0, 33_333, 100_000]) {
    expect(whole.gammaRe[i]).toBeCloseTo(sweep(START, OBLIQUE, tuning, [grid[i]]).gammaRe[0], 9);
  }
});

test('a result is not changed by later sweeps', () => {
  const first = sweep(START, OBLIQUE, tuningFor(START, biasAt(START, 0.3)), GRID);
  const copy = structuredClone(first);
  sweep(START, BROADSIDE, tuningFor(START, biasAt(START, 0.9)), GRID);
  expect(first).toEqual(copy);
});

describe('the ground plane', () => {
  const at = (design, bias) => sweep(design, OBLIQUE, tuningFor(design, bias), GRID);
  const plain = (substrateDeg) => at(variant({ layer: null, substrateDeg }, [START.groups[0]]), { coupling: 4 });

  test('stands where a positioner puts it', () => {
    expectSame(at(SYSTEMS.positioner, { coupling: 4, ground: 5 }), plain((360 * 0.06) / 0.1199169832));
  });

  test('is the screen while the switch is closed', () => {
    expectSame(at(SYSTEMS.switch, { coupling: 4, ground: 5 }), plain(75));
    expectSame(at(SYSTEMS.switch, { coupling: 4, ground: 0 }), plain(150));
  });

  test('hides a layer below it', () => {
    const circuit = { ...SYSTEMS.switch.model.circuit, layer: { depthDeg: 100, wireH: 1e-9 } };
    const design = variant(circuit, [...SYSTEMS.switch.groups, START.groups[1]]);
    expectSame(at(design, { coupling: 4, ground: 5, layer: 1 }), plain(75));
  });
});

describe('two polarisations', () => {
  const bias = { coupling: 4, layer: 3, 'coupling-y': 5, 'layer-y': 1 };
  const tuning = tuningFor(DUAL, bias);

  test('y sees its own groups at φ − 90°', () => {
    const turned = sweep(START, { thetaDeg: 55, phiDeg: -55 }, tuningFor(START, { coupling: 5, layer: 1 }), GRID);
    expectSame(sweep(DUAL, OBLIQUE, tuning, GRID, 'y'), turned);
  });

  test('a prediction and a score hold the worse of the two', () => {
    const got = predict(DUAL, OBLIQUE, tuning, DUAL.band);
    const [x, y] = ['x', 'y'].map((side) => sweep(DUAL, OBLIQUE, tuning, got.frequencyHz, side));
    expect(got.vswr).toEqual(Array.from(x.vswr, (vswr, i) => Math.max(vswr, y.vswr[i])));
    expect(got.minEfficiency).toBe(Math.min(...x.efficiency, ...y.efficiency));
    expect(scorer(DUAL, OBLIQUE)(bias).worstVswr).toBeCloseTo(got.worstVswr, 9);
    expect(scorer(DUAL, OBLIQUE, DUAL.band, 'x')(bias).worstVswr).toBeCloseTo(Math.max(...x.vswr), 9);
  });
});

test('refuses what it cannot solve, by name', () => {
  const tuning = tuningFor(START, biasAt(START, 0.3));
  expect(() => sweep(START, OBLIQUE, tuning, [1e9, 0])).toThrow(/frequency must be above 0 Hz; got 0/);
  expect(() => sweep(START, OBLIQUE, tuning, [Number.NaN])).toThrow(InputError);
  expect(() => sweep(START, { thetaDeg: 91, phiDeg: 0 }, tuning, GRID)).toThrow(/θ = 91/);
  expect(() => sweep(START, OBLIQUE, { coupling: tuning.coupling }, GRID)).toThrow(/no state for group "layer"/);
  expect(() => sweep(START, OBLIQUE, tuning, GRID, 'y')).toThrow(/has no "y" polarisation/);
  expect(() => sweep({ ...START, groups: [] }, OBLIQUE, {}, GRID)).toThrow(/"coupling" has neither a group nor fixed/);
});
