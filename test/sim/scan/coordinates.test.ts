import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  fromAzEl,
  fromUv,
  offsetDirection,
  resolveDirection,
  toAzEl,
  toUv,
  ZENITH_MOUNTING,
} from '../../../sim/scan/coordinates.js';
import { refusalOf } from '../../support/refusal.js';

const angle = (min, max) => fc.integer({ min: min * 1000, max: max * 1000 }).map((thousandths) => thousandths / 1000);
const direction = fc.record({ thetaDeg: angle(0, 85), phiDeg: angle(0, 360) });
const mounting = fc.record({ azimuthDeg: angle(-360, 360), elevationDeg: angle(-90, 90), rollDeg: angle(-180, 180) });
const nearUv = (found) => ({ u: expect.closeTo(toUv(found).u, 8), v: expect.closeTo(toUv(found).v, 8) });
const onWall = { azimuthDeg: 180, elevationDeg: 0, rollDeg: 0 };

it.each([
  ['east, facing up', ZENITH_MOUNTING, 90, 30, 60, 0],
  ['north, facing up', ZENITH_MOUNTING, 0, 30, 60, 90],
  ['south-west, facing up', ZENITH_MOUNTING, 225, 50, 40, 225],
  ['the zenith', ZENITH_MOUNTING, 123, 90, 0, 0],
  ['over the zenith', ZENITH_MOUNTING, 0, 120, 30, 270],
  ['dipoles rolled to the north', { ...ZENITH_MOUNTING, rollDeg: 90 }, 0, 30, 60, 0],
  ['to the right of a wall', onWall, 200, 0, 20, 0],
  ['above a wall', onWall, 180, 25, 25, 270],
])('places %s', (_, mounted, azimuthDeg, elevationDeg, thetaDeg, phiDeg) => {
  expect(fromAzEl({ azimuthDeg, elevationDeg }, mounted)).toEqual({ thetaDeg, phiDeg });
});

it('converts there and back', () => {
  fc.assert(
    fc.property(direction, mounting, (given, mounted) => {
      expect(toUv(fromAzEl(toAzEl(given, mounted), mounted))).toEqual(nearUv(given));
      expect(toUv(fromUv(toUv(given)))).toEqual(nearUv(given));
    }),
  );
});

it('offsets by the angle asked, by the spherical law of cosines', () => {
  const rad = Math.PI / 180;
  fc.assert(
    fc.property(direction, direction, (centre, offset) => {
      const found = offsetDirection(centre, offset);
      const [a, b, turn] = [centre.thetaDeg * rad, found.thetaDeg * rad, (found.phiDeg - centre.phiDeg) * rad];
      expect(Math.cos(a) * Math.cos(b) + Math.sin(a) * Math.sin(b) * Math.cos(turn)).toBeCloseTo(
        Math.cos(offset.thetaDeg * rad),
        8,
      );
    }),
  );
});

it('accepts the very edge of the cone in every form', () => {
  for (let azimuthDeg = 0; azimuthDeg < 360; azimuthDeg++) {
    expect(resolveDirection({ azimuthDeg, elevationDeg: 20 }, ZENITH_MOUNTING, 70).thetaDeg).toBe(70);
    expect(resolveDirection(toUv({ thetaDeg: 70, phiDeg: azimuthDeg }), ZENITH_MOUNTING, 70).thetaDeg).toBe(70);
  }
  expect(resolveDirection({ u: 0, v: -0.5 }, onWall, 70)).toEqual({ thetaDeg: 30, phiDeg: 270 });
});

it.each([
  [{}, /thetaDeg must be a number from -70 to 70/],
  [{ thetaDeg: 10, phiDeg: 0, u: 0 }, /one form only/],
  [{ u: 0.1 }, /v must be a finite number; got nothing/],
  [{ u: '0.1', v: 0 }, /u must be a finite number/],
  [{ u: 0.9, v: 0.9 }, /at most 1/],
  [{ azimuthDeg: 0, elevationDeg: 10 }, /80° from broadside.*0° to 70°/],
  [{ azimuthDeg: 50, elevationDeg: 10 }, /Azimuth 50°, elevation 10° works out to θ = 80° from broadside at φ = 40°/],
  [{ azimuthDeg: 0, elevationDeg: 19.99999 }, /θ = 70\.00001° from broadside/],
  [{ u: 0.7, v: -0.7 }, /θ = 81\.87° from broadside at φ = 315°/],
  [{ u: 0.9, v: -0.9 }, /u² \+ v² works out to 1\.62/],
  [{ thetaDeg: -80, phiDeg: 10 }, /θ = -80° is outside the scan cone, at θ = 80°, φ = 190°/],
  [{ azimuthDeg: 0, elevationDeg: -80 }, /170° from broadside/],
  [{ azimuthDeg: 0, elevationDeg: 450 }, /from -90 to 180/],
])('refuses %j', (given, message) => {
  expect(refusalOf(() => resolveDirection(given, ZENITH_MOUNTING, 70))).toMatch(message);
});
