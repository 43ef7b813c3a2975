import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  commandRange,
  groupBiasFor,
  groupCapacitance,
  groupState,
  tuningFor,
  varactorGroup,
} from '../../../../sim/model/group.js';
import { findDiode } from '../../../../sim/model/varactor/catalogue.js';
import { PARTS } from '../../../../sim/model/varactor/parts.js';
import { biasFor, capacitanceAt, describedRange, idealCapacitor } from '../../../../sim/model/varactor/varactor.js';

const share = fc.double({ min: 0, max: 1, noNaN: true });
const picofarads = (diode, biasV) => capacitanceAt(diode, biasV) * 1e12;

describe('C–V curves', () => {
  test("a table is interpolated as SciPy's PchipInterpolator does it", () => {
    const scipy = [
      2.413384096385542, 1.7647701149425286, 1.2893882352941177, 1.0617260046668395, 0.8631723308270677, 0.6679575,
    ];
    [0.2, 1.25, 3.5, 7, 14, 27].forEach((biasV, i) => {
      expect(picofarads(findDiode('SMV1405-079'), biasV)).toBeCloseTo(scipy[i], 10);
    });
  });

  test.each([
    ['SMV1231', { cjoF: 1.88e-12, vjV: 10.13, m: 4.999, cpF: 0.44e-12 }, 0.026],
    ['SMV1413-079', { cjoF: 8.92e-12, vjV: 0.87, m: 0.5, cpF: 0.3e-12 }, 0.017],
    ['SMV1430', { cjoF: 1.11e-12, vjV: 0.86, m: 0.5, cpF: 0.13e-12 }, 0.018],
    ['SMV1405-040', { cjoF: 2.37e-12, vjV: 0.77, m: 0.5, cpF: 0.29e-12 }, 0.056],
    ['SMV1408', { cjoF: 3.89e-12, vjV: 0.92, m: 0.5, cpF: 0.21e-12 }, 0.074],
  ])("the table of %s agrees with the vendor's SPICE values", (name, junction, tolerance) => {
    const diode = findDiode(name);
    const model = { ...diode, curve: { kind: 'junction', ...junction } };
    for (const biasV of diode.curve.biasV) {
      expect(Math.abs(capacitanceAt(model, biasV) / capacitanceAt(diode, biasV) - 1)).toBeLessThan(tolerance);
    }
  });

  test("the BB857 stays inside its datasheet's limits", () => {
    const diode = findDiode('BB857');
    expect(picofarads(diode, 1)).toSatisfy((value) => value > 6 && value < 7.2);
    expect(picofarads(diode, 25)).toSatisfy((value) => value > 0.5 && value < 0.65);
    expect(picofarads(diode, 28)).toBeCloseTo(0.52, 3);
  });

  test('any falling table gives a falling curve that stays between its neighbours', () => {
    const step = fc.tuple(fc.integer({ min: 1, max: 100 }), fc.oneof(fc.constant(0), fc.integer({ min: 0, max: 100 })));
    fc.assert(
      fc.property(fc.array(step, { minLength: 1, maxLength: 8 }), share, share, (steps, a, b) => {
        const curve = { kind: 'table', biasV: [0], capacitanceF: [1000] };
        for (const [rise, fall] of steps) {
          curve.biasV.push(curve.biasV.at(-1) + rise);
          curve.capacitanceF.push(curve.capacitanceF.at(-1) - fall);
        }
        const at = (part) => capacitanceAt({ curve }, part * curve.biasV.at(-1));
        expect(at(Math.min(a, b))).toBeGreaterThanOrEqual(at(Math.max(a, b)) - 1e-9);
        const next = curve.biasV.findIndex((biasV) => biasV >= a * curve.biasV.at(-1));
        expect(at(a)).toBeGreaterThanOrEqual(curve.capacitanceF[next] - 1e-9);
      }),
    );
  });
});

describe('biasFor', () => {
  test.each(PARTS)('inverts $name inside its rating', (part) => {
    const { minV, maxV } = describedRange(part);
    expect(maxV).toBeLessThanOrEqual(part.ratedV);
    fc.assert(
      fc.property(share, (along) => {
        const capacitanceF = capacitanceAt(part, minV + along * (maxV - minV));
        expect(capacitanceAt(part, biasFor(part, capacitanceF)) / capacitanceF).toBeCloseTo(1, 9);
      }),
      { numRuns: 30 },
    );
  });

  test('gives the lowest bias on a flat step, and the nearest end out of reach', () => {
    const diode = findDiode('SMV2019');
    expect(biasFor(diode, 0.32e-12)).toBeCloseTo(15, 5);
    expect(biasFor(diode, 0.31e-12)).toBeCloseTo(17, 5);
    expect(biasFor(diode, 0.1e-12)).toBeCloseTo(19, 5);
    expect(biasFor(diode, 9e-12)).toBe(0);
  });
});

describe('the catalogue', () => {
  test('finds a part in any case, with or without its package', () => {
    expect(findDiode('smv1231-079lf')).toEqual(findDiode('SMV1231'));
    expect(() => findDiode('SMV1405')).toThrow('SMV1405-040, SMV1405-079');
    expect(() => findDiode('SMV12')).toThrow('No diode called "SMV12"');
  });

  test('never takes an unknown RS for zero', () => {
    expect(() => findDiode('SMV2201')).toThrow('without resistanceOhm and inductanceH');
    expect(findDiode('SMV2201', { resistanceOhm: 3, inductanceH: 0 }).resistanceOhm).toBe(3);
  });
});

describe('groups', () => {
  test('strings scale R, L and C, and the parasitic lies across them all', () => {
    const group = varactorGroup('layer', findDiode('SMV1231'), { series: 4, parallel: 2, parasiticF: 0.1e-12 });
    const state = groupState(group, 2);
    expect(state.capacitanceF * 1e12).toBeCloseTo(1.22 / 2 + 0.1, 12);
    expect(state).toMatchObject({ resistanceOhm: 5, inductanceH: 1.4e-9 });
  });

  test('an ideal capacitor spans its stated range without loss', () => {
    const group = varactorGroup('layer', idealCapacitor(13e-15, 65e-15));
    expect(groupState(group, group.minV)).toMatchObject({ capacitanceF: 65e-15, resistanceOhm: 0 });
    expect(groupCapacitance(group, group.maxV) * 1e15).toBeCloseTo(13, 12);
  });

  test('after any calibration, no capacitance asks for a bias that is unsafe as commanded or as it arrives', () => {
    fc.assert(
      fc.property(share, share, share, (a, b, c) => {
        const calibration = { biasGain: 0.9 + 0.2 * a, biasOffsetV: b - 0.5, capacitanceScale: 1.1, parasiticF: 3e-15 };
        const group = varactorGroup('layer', findDiode('MAVR-011020'), { series: 3, ...calibration });
        const diodeV = groupBiasFor(group, c * 120e-15);
        for (const volts of [diodeV, group.biasGain * diodeV + group.biasOffsetV]) {
          expect(volts).toSatisfy((value) => value >= -1e-12 && value <= 15 + 1e-12);
        }
        const { minV, maxV } = commandRange(group);
        const insideV = minV + c * (maxV - minV);
        expect(groupBiasFor(group, groupCapacitance(group, insideV))).toBeCloseTo(insideV, 6);
      }),
    );
  });

  test('a positioner moves linearly and a switch changes half-way', () => {
    const range = { minV: 2, maxV: 10 };
    expect(groupState({ kind: 'positioner', ...range, minHeightM: 0.02, maxHeightM: 0.06 }, 4).heightM).toBeCloseTo(
      0.03,
      12,
    );
    expect([5.9, 6.1].map((volts) => groupState({ kind: 'switch', ...range }, volts).closed)).toEqual([false, true]);
  });

  test('a bias that leaves out a group is refused', () => {
    expect(() => tuningFor({ groups: [varactorGroup('tips', findDiode('SMV1231'))] }, {})).toThrow(
      '"tips" needs a bias',
    );
  });
});
