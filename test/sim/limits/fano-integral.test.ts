import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { bundledDesignNames } from '../../../controller/config/design/locate.js';
import { fanoIntegral, principalFanoIntegrals } from '../../../sim/limits/fano-integral.js';
import { BROADSIDE } from '../../../sim/scan/direction.js';
import { ROOT } from '../../support/environment.js';
import { variant } from '../circuit/cases.js';

/** A bare sheet of current on a feed under the wave impedance. Γ has no zero in the right half-plane. */
function currentSheet(feedOhm, resistanceOhm = 0) {
  const circuit = { feedOhm, superstrateDeg: 0, substrateDeg: 60, dipoleH: 0, balun: null, layer: null };
  const coupling = { capacitanceF: 1, resistanceOhm, inductanceH: 0 };
  return { ...variant(circuit, [], { coupling }), pitchM: 1e-3 };
}

it.each([
  [BROADSIDE, 94, 1],
  [{ thetaDeg: 60, phiDeg: 90 }, 188, 0.5],
  [{ thetaDeg: 60, phiDeg: 0 }, 47, 2],
])('a minimum-phase match at %j reaches the bound', (direction, feedOhm, scale) => {
  const { boundS, shareOfBound } = fanoIntegral(currentSheet(feedOhm), direction);
  // The ground plane is 60° away at 2.5 GHz, so h/c is a sixth of 400 ps.
  expect(boundS / ((Math.PI * 400e-12) / 6)).toBeCloseTo(scale, 12);
  expect(Math.abs(shareOfBound - 1)).toBeLessThan(0.01);
});

it('does not count loss as a match', () => {
  expect(fanoIntegral(currentSheet(94, 94), BROADSIDE).shareOfBound).toBeLessThan(0.35);
});

it('holds for a cell that is solved from its dimensions', () => {
  const design = loadDesign(join(ROOT, 'test', 'fixtures', 'post-and-layer.yaml'));
  const { boundS, shareOfBound } = fanoIntegral(design, { thetaDeg: 60, phiDeg: 90 });
  expect((boundS * 299_792_458) / (Math.PI * 0.5)).toBeCloseTo(25.15e-3 + 18.82e-3, 12);
  expect(shareOfBound).toSatisfy((share) => share > 0.5 && share < 1);
});

it.each(bundledDesignNames())('%s stays under its bound, and its band accounts for what it claims', (name) => {
  const design = loadDesign(name);
  const diagonal = fanoIntegral(design, { thetaDeg: design.maxScanDeg, phiDeg: 45 });
  const { lowHz, highHz } = design.band;
  const claimedS = (-Math.log(1 - design.efficiencyFloor) / 2) * ((1 / lowHz - 1 / highHz) / (2 * Math.PI));
  const principal = principalFanoIntegrals(design);
  expect(principal).toHaveLength(3);
  for (const { shareOfBound, integralS, inBandS } of [...principal, diagonal]) {
    expect(shareOfBound).toBeLessThan(1);
    expect(integralS).toBeGreaterThan(inBandS);
    expect(inBandS).toBeGreaterThan(claimedS);
  }
});
