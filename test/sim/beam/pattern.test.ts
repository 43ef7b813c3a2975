import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { apertureLimit, arrayFactor, gratingLobes, gratingOnsetHz, steeringDelays } from '../../../sim/beam/pattern.js';

const C = 299_792_458;
const rad = (deg) => (deg * Math.PI) / 180;
const OBLONG = { rows: 5, columns: 8, pitchM: 0.023 };

/** Power at a point 100 km away, from each element's delay and its true distance to that point; 1 if all agree. */
function powerFromDelays({ pitchM }, delaysS, { thetaDeg, phiDeg }, frequencyHz) {
  const [theta, phi] = [rad(thetaDeg), rad(phiDeg)];
  const far = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)].map((c) => 1e5 * c);
  const phases = delaysS.flatMap((row, y) =>
    row.map((delayS, x) => {
      const pathM = Math.hypot(far[0] - x * pitchM, far[1] - y * pitchM, far[2]) - 1e5;
      return 2 * Math.PI * frequencyHz * (delayS + pathM / C);
    }),
  );
  const sum = (part) => phases.reduce((total, phase) => total + part(phase), 0);
  return (sum(Math.cos) ** 2 + sum(Math.sin) ** 2) / phases.length ** 2;
}

const direction = (maxDeg) =>
  fc.record({
    thetaDeg: fc.integer({ min: 0, max: 10 * maxDeg }).map((tenths) => tenths / 10),
    phiDeg: fc.integer({ min: 0, max: 3599 }).map((tenths) => tenths / 10),
  });

describe('steering delays', () => {
  it.each([40, 140, 220, 320])(
    'bring every element into step at θ = 60°, φ = %d°, and at no mirror image',
    (phiDeg) => {
      const delaysS = steeringDelays(OBLONG, { thetaDeg: 60, phiDeg });
      const powerAt = (azimuthDeg) => powerFromDelays(OBLONG, delaysS, { thetaDeg: 60, phiDeg: azimuthDeg }, 4e9);
      expect(powerAt(phiDeg)).toBeCloseTo(1, 6);
      for (const mirror of [-phiDeg, 180 - phiDeg, 180 + phiDeg]) expect(powerAt(mirror)).toBeLessThan(0.1);
    },
  );

  it('run by row and then column, and make the element nearest the target wait longest', () => {
    const delaysS = steeringDelays({ rows: 2, columns: 3, pitchM: 0.03 }, { thetaDeg: 30, phiDeg: 0 });
    const picoseconds = delaysS.map((row) => row.map((delayS) => Math.round(delayS * 1e12)));
    expect(picoseconds).toEqual([
      [0, 50, 100],
      [0, 50, 100],
    ]);
  });

  it('start from exactly 0', () => {
    fc.assert(
      fc.property(direction(89), (steered) => {
        expect(Math.min(...steeringDelays(OBLONG, steered).flat())).toBe(0);
      }),
    );
  });
});

describe('array factor', () => {
  it('equals the sum over the elements', () => {
    fc.assert(
      fc.property(direction(80), direction(90), fc.integer({ min: 1, max: 12 }), (steered, toward, gigahertz) => {
        const summed = powerFromDelays(OBLONG, steeringDelays(OBLONG, steered), toward, gigahertz * 1e9);
        expect(arrayFactor(OBLONG, steered, gigahertz * 1e9)(toward)).toBeCloseTo(summed, 4);
      }),
    );
  });
});

describe('aperture limit', () => {
  it('is π per element at half-wave spacing, and half that at 60°', () => {
    const halfWave = { rows: 8, columns: 8, pitchM: C / 5e9 / 2 };
    expect(apertureLimit(halfWave, 0, 5e9)).toBeCloseTo(64 * Math.PI, 9);
    expect(apertureLimit(halfWave, 60, 5e9)).toBeCloseTo(32 * Math.PI, 9);
  });
});

describe('grating lobes', () => {
  const wide = { rows: 8, columns: 8, pitchM: 0.05 };

  it('start at λ / d = 1 + sin θ in a principal plane', () => {
    expect(gratingOnsetHz(wide, { thetaDeg: 30, phiDeg: 90 }) / (C / 0.05 / 1.5)).toBeCloseTo(1, 12);
  });

  it('appear just above the onset and not below, where the elements do add up', () => {
    fc.assert(
      fc.property(direction(80), (steered) => {
        const onsetHz = gratingOnsetHz(wide, steered);
        expect(gratingLobes(wide, steered, 0.999 * onsetHz)).toEqual([]);
        const lobes = gratingLobes(wide, steered, 1.001 * onsetHz);
        expect(lobes.length).toBeGreaterThan(0);
        for (const lobe of lobes) {
          expect(powerFromDelays(wide, steeringDelays(wide, steered), lobe, 1.001 * onsetHz)).toBeCloseTo(1, 5);
        }
      }),
    );
  });

  it('need more than one element along their axis', () => {
    const steered = { thetaDeg: 60, phiDeg: 90 };
    expect(gratingLobes({ ...wide, rows: 1 }, steered, 5e9)).toEqual([]);
    expect(gratingLobes({ ...wide, columns: 1 }, steered, 5e9)).toHaveLength(1);
    expect(gratingOnsetHz({ ...wide, rows: 1, columns: 1 }, steered)).toBeNull();
  });
});
