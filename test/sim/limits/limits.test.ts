import fc from 'fast-check';
import { add, complex, divide, multiply, subtract } from 'mathjs';
import { describe, expect, it } from 'vitest';
import { bandwidthLimit, highPassHeightWavelengths, ratioLimit } from '../../../sim/limits/any-array.js';
import { efficiencyAsReturnLossNp, matchingFactor, ORDERS, returnLossNp } from '../../../sim/limits/matching.js';
import { placeAgainstLimits } from '../../../sim/limits/placement.js';
import { planarRatioLimit, scannedPlanarBandwidthLimit } from '../../../sim/limits/planar.js';
import {
  anyPolarisationBound,
  circularBound,
  linearBound,
  midBandCircularBound,
} from '../../../sim/limits/polarisation.js';
import { bestSuperstrate, superstrateRatio } from '../../../sim/limits/superstrate.js';
import { surveyLimits } from '../../../sim/limits/survey.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';

const LOSS = returnLossNp(2);
const factor = (order) => matchingFactor(LOSS, order);
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('check values at VSWR 2', () => {
  it.each([
    [1, 0.75],
    [2, 1.732],
    [3, 2.146],
    [4, 2.359],
    [Infinity, 2.86],
  ])('1/K_n at order %s is %s', (order, expected) => expect(1 / factor(order)).toBeCloseTo(expected, 3));

  it.each([
    [5, 2.481],
    [6, 2.564],
    [7, 2.625],
    [8, 2.66],
  ])('1/K_n at order %s is that of Table 2.1', (order, printed) => expect(1 / factor(order)).toBeCloseTo(printed, 2));

  it('bounds any array with k_low·h = 0.4', () => {
    expect(ratioLimit(0.4, factor(2), linearBound(BROADSIDE))).toBeCloseTo(3.26, 2);
    expect(ratioLimit(0.4, factor(3), linearBound(BROADSIDE))).toBeCloseTo(7.05, 2);
    expect(ratioLimit(0.4, factor(Infinity), linearBound(BROADSIDE))).toBe(Infinity);
  });

  it('gives the least height of a high-pass array', () => {
    expect(1 / highPassHeightWavelengths(factor(2), 1)).toBeCloseTo(10.9, 1);
    expect(1 / highPassHeightWavelengths(factor(Infinity), 1)).toBeCloseTo(18.0, 1);
    expect(1 / highPassHeightWavelengths(factor(Infinity), linearBound({ thetaDeg: 60, phiDeg: 90 }))).toBeCloseTo(
      9.0,
      1,
    );
  });

  it('bounds a planar array', () => {
    expect(planarRatioLimit(factor(2))).toBeCloseTo(5.0, 2);
    expect(planarRatioLimit(factor(Infinity))).toBeCloseTo(8.34, 2);
  });

  it('finds the best superstrate', () => {
    const best = bestSuperstrate(LOSS);
    expect(best.eps).toBeCloseTo(5.29, 2);
    expect(best.ratio).toBeCloseTo(12.14, 2);
    expect(superstrateRatio(LOSS, Infinity, best.eps)).toBeCloseTo(12.14, 2);
  });
});

describe('scanning', () => {
  it('scales the limit by cos θ in the H-plane and by sec θ in the E-plane', () => {
    const at = (phiDeg) => bandwidthLimit(1, 1, linearBound({ thetaDeg: 60, phiDeg }));
    expect([at(90), at(0), at(45)]).toEqual([0.5, 2, 0.8].map((value) => expect.closeTo(value, 12)));
  });

  it('gives a planar array over air one limit in both planes, and a dielectric helps only TM', () => {
    expect(scannedPlanarBandwidthLimit(1, 1, 60)).toEqual({ te: expect.closeTo(0.5), tm: expect.closeTo(0.5) });
    expect(scannedPlanarBandwidthLimit(1, 1, 60, { eps: 3, mu: 1 })).toEqual({
      te: expect.closeTo(0.5),
      tm: expect.closeTo(1.5),
    });
  });
});

describe('polarisation', () => {
  it('has the closed forms of section 3.6 at broadside', () => {
    expect(circularBound(BROADSIDE, 2)).toBeCloseTo(1 - 1 / 4, 12);
    expect(midBandCircularBound(BROADSIDE, 2)).toBeCloseTo(1 + 1 / 2, 12);
    expect(anyPolarisationBound(BROADSIDE)).toBe(2);
  });

  it('cannot be circular from one feed in an array under a radian high', () => {
    expect([circularBound(BROADSIDE, 0.9), midBandCircularBound(BROADSIDE, 0.9)]).toEqual([0, 0]);
  });

  it('never allows more than the two modes together', () => {
    fc.assert(
      fc.property(between(0, 89), between(-360, 360), between(0.05, 20), (thetaDeg, phiDeg, kh) => {
        const at = { thetaDeg, phiDeg };
        const most = Math.max(linearBound(at), circularBound(at, kh), midBandCircularBound(at, kh));
        expect(most).toBeLessThanOrEqual(anyPolarisationBound(at) * (1 + 1e-12));
      }),
    );
  });

  it('is surveyed at the worst of a cone, or in one direction', () => {
    const size = { band: { lowHz: 1e9, highHz: 4e9 }, heightM: 0.01 };
    const asked = { vswr: 2, maxScanDeg: 60, substrate: { eps: 3, mu: 1 }, superstrateEps: 1, size };
    const bounds = ({ polarisations }) => polarisations.map(({ bound }) => Number(bound.toFixed(9)));
    expect(bounds(surveyLimits(asked))).toEqual([0.5, 0.5, 0, 0, 2]);
    expect(bounds(surveyLimits({ ...asked, phiDeg: 0 }))).toEqual([2, 0.5, 0, 0, 2.5]);

    const { orders, polarisations } = surveyLimits({ ...asked, phiDeg: 45 });
    const { anyArrayRatio, highPassHeightWavelengths: height, scannedPlanarBandwidth: planar } = orders.at(-1);
    expect(anyArrayRatio).toBeCloseTo(1 / (1 - (0.8 * Math.PI * 0.209585) / Math.log(3)), 4);
    expect(polarisations[0].ratio).toBe(anyArrayRatio);
    expect(1 / height).toBeCloseTo(0.8 * 17.97, 1);
    expect(planar.atPhi / planar.te).toBeCloseTo(1.5, 12);
  });
});

describe('a superstrate', () => {
  // Two routes to one figure: Fano's equations solved here, and the fitted coefficients of Table 2.1.
  it.each(ORDERS)('of air leaves the planar limit at order %s', (order) => {
    expect(superstrateRatio(LOSS, order, 1) / planarRatioLimit(factor(order))).toBeCloseTo(1, 2);
  });

  it('allows more at each order, and tends to the infinite-order limit', () => {
    for (const eps of [1.7, 4, 9]) {
      const ratios = [3, 4, 5, 8, 100, Infinity].map((order) => superstrateRatio(LOSS, order, eps));
      expect(ratios).toEqual(ratios.toSorted((a, b) => a - b));
      expect(ratios[4] / ratios[5]).toBeCloseTo(1, 2);
    }
  });

  it('of ε = 1.7 leaves room for the 8.9:1 of a fifth-order circuit (section 5.3), but not much', () => {
    expect(superstrateRatio(LOSS, 5, 1.7)).toBeGreaterThan(8.9);
    expect(superstrateRatio(LOSS, 5, 1.7)).toBeLessThan(9.8);
  });

  it('of ε = 5.29 lets a fifth-order circuit (figure 4.16) pass the Chebyshev figure, but not the limit', () => {
    // Quarter-wave lines over the impedance of free space: open stubs in series and a shorted one in shunt.
    const [slab, firstOpen, shorted, secondOpen, feed] = [5.29 ** -0.5, 0.16401, 1.07438, 0.05412, 0.37766];
    const parallel = (a, b) => divide(multiply(a, b), add(a, b));
    const ratio = 9.77;
    for (let step = 0; step < 500; step++) {
      const lowest = Math.PI / (1 + ratio);
      const p = complex(0, Math.tan(lowest + ((Math.PI / 2 - lowest) * step) / 500));
      const load = parallel(divide(add(1, multiply(slab, p)), add(1, divide(p, slab))), p);
      const input = add(parallel(add(load, divide(firstOpen, p)), multiply(shorted, p)), divide(secondOpen, p));
      expect(divide(subtract(input, feed), add(input, feed)).abs()).toBeLessThan(1 / 3);
    }
    expect(superstrateRatio(LOSS, 5, 5.29)).toBeCloseTo(8.83, 2);
    expect(superstrateRatio(LOSS, Infinity, 5.29)).toBeGreaterThan(ratio);
  });

  it('never beats the best one', () => {
    fc.assert(
      fc.property(between(1.2, 4), between(1, 30), (vswr, eps) => {
        const loss = returnLossNp(vswr);
        expect(superstrateRatio(loss, Infinity, eps)).toBeLessThanOrEqual(bestSuperstrate(loss).ratio + 1e-9);
      }),
    );
  });
});

describe('placing an array', () => {
  const array = { band: { lowHz: 1e9, highHz: 4e9 }, maxScanDeg: 60, heightM: 0.03, vswr: 2 };

  it('gives P_A and its limit', () => {
    const placement = placeAgainstLimits(array);
    expect(placement.figureOfMerit).toBeCloseTo(3 * Math.log(3), 12);
    expect(placement.figureOfMeritLimit).toBeCloseTo(3.9506, 3);
  });

  it('judges a lossless array the same by VSWR and by efficiency, and a lossy one lower', () => {
    expect(efficiencyAsReturnLossNp(8 / 9)).toBeCloseTo(LOSS, 12);
    expect(placeAgainstLimits({ ...array, efficiency: 0.7 }).figureOfMerit).toBeCloseTo(1.806, 3);
  });

  it('puts an array of the least height exactly on both forms of the limit', () => {
    const lowest = placeAgainstLimits({ ...array, heightM: placeAgainstLimits(array).leastHeightM });
    expect(lowest.shareOfLimit).toBeCloseTo(1, 12);
    expect(lowest.ratioLimit).toBeCloseTo(4, 9);
  });
});
