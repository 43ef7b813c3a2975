import { InputError, quote } from '../base/input-error.js';

/** θ from broadside (+z); φ from the dipole axis (+x) toward +y. */
export interface Direction {
  readonly thetaDeg: number;
  readonly phiDeg: number;
}

export const BROADSIDE: Direction = { thetaDeg: 0, phiDeg: 0 };

export const RADIANS_PER_DEGREE = Math.PI / 180;

/** Such as `θ 60°, φ 40.25°`. */
export function formatDirection({ thetaDeg, phiDeg }: Direction): string {
  return `θ ${Number(thetaDeg.toFixed(2))}°, φ ${Number(phiDeg.toFixed(2))}°`;
}

/** The same angle in [0°, 360°). */
export function wrapDeg(angleDeg: number): number {
  const rest = angleDeg % 360;
  return rest < 0 ? (rest + 360) % 360 : Math.abs(rest);
}

/**
 * An angle as people give it, as θ ≥ 0 and 0° ≤ φ < 360°. Negative θ is the opposite azimuth.
 * Anything that is not a finite number inside the cone is refused, never clamped.
 */
export function checkDirection(given: { thetaDeg?: unknown; phiDeg?: unknown }, maxScanDeg: number): Direction {
  const { thetaDeg, phiDeg } = given;
  const allowed = `thetaDeg must be a number from -${maxScanDeg} to ${maxScanDeg}, and phiDeg any finite number of degrees`;
  if (typeof thetaDeg !== 'number' || !Number.isFinite(thetaDeg)) {
    throw new InputError(`${allowed}; got ${quote(thetaDeg)} for thetaDeg.`, 'bad_angle');
  }
  if (typeof phiDeg !== 'number' || !Number.isFinite(phiDeg)) {
    throw new InputError(`${allowed}; got ${quote(phiDeg)} for phiDeg.`, 'bad_angle');
  }
  const direction = { thetaDeg: Math.abs(thetaDeg), phiDeg: wrapDeg(thetaDeg < 0 ? wrapDeg(phiDeg) + 180 : phiDeg) };
  if (direction.thetaDeg <= maxScanDeg) return direction;
  const where = `${thetaDeg < 0 ? `θ = ${-thetaDeg}°, ` : ''}φ = ${Number(direction.phiDeg.toFixed(2))}°`;
  throw new InputError(`θ = ${thetaDeg}° is outside the scan cone, at ${where}: ${allowed}.`, 'out_of_range');
}
