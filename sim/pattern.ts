import { type Direction, RADIANS_PER_DEGREE } from './direction.js';
import { SPEED_OF_LIGHT_M_PER_S } from './units.js';

/** A square lattice in the plane z = 0. The column index rises along +x and the row index along +y. */
export interface ArrayGeometry {
  readonly rows: number;
  readonly columns: number;
  readonly pitchM: number;
}

/**
 * True time delay of each element, in seconds by row and then column: τ = (x u + y v) / c, shifted so that the least
 * is 0. The element nearest the target waits longest, on transmit and on receive alike.
 */
export function steeringDelays({ rows, columns, pitchM }: ArrayGeometry, { thetaDeg, phiDeg }: Direction): number[][] {
  const stepS = (pitchM * Math.sin(thetaDeg * RADIANS_PER_DEGREE)) / SPEED_OF_LIGHT_M_PER_S;
  const alongX = delayRamp(columns, stepS * Math.cos(phiDeg * RADIANS_PER_DEGREE));
  const alongY = delayRamp(rows, stepS * Math.sin(phiDeg * RADIANS_PER_DEGREE));
  return alongY.map((rowS) => alongX.map((columnS) => rowS + columnS));
}

/** `count` delays that change by `stepS` from one to the next, the least of them 0. */
function delayRamp(count: number, stepS: number): number[] {
  const ramp: number[] = [];
  for (let i = 0; i < count; i++) ramp.push(Math.abs(stepS) * (stepS < 0 ? count - 1 - i : i));
  return ramp;
}
