import { expect, it } from 'vitest';
import { loadDesign } from '../../../controller/config/design/load.js';
import { describeHalfDelay, halfDelay } from '../../../sim/beam/half-delay.js';
import { steeringDelays } from '../../../sim/beam/pattern.js';

const DIRECTION = { thetaDeg: 50, phiDeg: 150 };

it('is half the step from one element to the next, along each polarisation', () => {
  const [[origin, alongX], [alongY]] = steeringDelays({ rows: 2, columns: 2, pitchM: 0.023 }, DIRECTION);
  const delayS = halfDelay(loadDesign('wide70-dual'), 0.023, DIRECTION);
  expect(delayS.x / (alongX - origin)).toBeCloseTo(0.5, 9);
  expect(delayS.y / (alongY - origin)).toBeCloseTo(0.5, 9);
  expect(describeHalfDelay(delayS)).toContain('the −x half 25.4 ps after the other, and the +y half 14.7 ps after');
});

it('is absent where the halves are joined', () => {
  expect(halfDelay({ ...loadDesign('wide70'), halves: 'joined' }, 0.023, DIRECTION)).toBeUndefined();
});
