import fc from 'fast-check';
import { expect, test } from 'vitest';
import { checkDirection } from '../../../sim/scan/direction.js';

const unitVector = ({ thetaDeg, phiDeg }) => {
  const [theta, phi] = [thetaDeg, phiDeg].map((deg) => (deg * Math.PI) / 180);
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
};

test('any signed angle in the cone keeps its direction in space', () => {
  const within = (limit) => fc.double({ min: -limit, max: limit, noNaN: true });
  fc.assert(
    fc.property(within(70), within(2000), (thetaDeg, phiDeg) => {
      const checked = checkDirection({ thetaDeg, phiDeg }, 70);
      expect(checked.thetaDeg).toBeGreaterThanOrEqual(0);
      expect(checked.phiDeg).toBeGreaterThanOrEqual(0);
      expect(checked.phiDeg).toBeLessThan(360);
      expect(unitVector(checked)).toEqual(unitVector({ thetaDeg, phiDeg }).map((part) => expect.closeTo(part, 10)));
    }),
  );
});

test.each([70.0001, -71, undefined, null, '60', Number.NaN, Infinity, [60], true])(
  'θ = %j is refused with the range',
  (thetaDeg) => {
    expect(() => checkDirection({ thetaDeg, phiDeg: 0 }, 70)).toThrow(/from -70 to 70/);
  },
);

test.each([undefined, null, '', Number.NaN, -Infinity])('φ = %j is refused', (phiDeg) => {
  expect(() => checkDirection({ thetaDeg: 10, phiDeg }, 70)).toThrow(/for phiDeg/);
});
