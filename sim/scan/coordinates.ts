import { InputError, quote } from '../base/input-error.js';
import { checkDirection, type Direction, RADIANS_PER_DEGREE, wrapDeg } from './direction.js';

/** Direction cosines along the array's x and y axes. */
export interface Uv {
  readonly u: number;
  readonly v: number;
}

/** Azimuth clockwise from north, elevation up from the horizon. */
export interface AzEl {
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
}

/**
 * Where broadside (+z) points. With no roll the dipoles (+x) are level and point 90° clockwise of `azimuthDeg`;
 * `rollDeg` turns the array about broadside, from +x toward +y.
 */
export interface Mounting extends AzEl {
  readonly rollDeg: number;
}

/** Facing straight up, with +x east and +y north. */
export const ZENITH_MOUNTING: Mounting = { azimuthDeg: 0, elevationDeg: 90, rollDeg: 0 };

/** The keys of each way to give a direction. */
export const ANGLE_FORMS = [
  ['thetaDeg', 'phiDeg'],
  ['u', 'v'],
  ['azimuthDeg', 'elevationDeg'],
] as const;

/** The name of one angle or direction cosine. */
export type AngleKey = (typeof ANGLE_FORMS)[number][number];

/** A direction as it arrives: unchecked, and in any one of `ANGLE_FORMS`. */
export type GivenAngles = { readonly [Key in AngleKey]?: unknown };

type Vector = readonly [number, number, number];

const sinDeg = (angleDeg: number): number => Math.sin((angleDeg % 360) * RADIANS_PER_DEGREE);
const cosDeg = (angleDeg: number): number => Math.cos((angleDeg % 360) * RADIANS_PER_DEGREE);
const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Rounded to a nanodegree, so that rounding error does not push a direction on the cone's edge outside it. */
function atan2Deg(y: number, x: number): number {
  return Math.round((Math.atan2(y, x) / RADIANS_PER_DEGREE) * 1e9) / 1e9 + 0;
}

/** To two decimals, or to as many more as it takes to show that `value` is over `limit`. */
function roundedPast(value: number, limit: number): number {
  return [2, 4, 6, 9].map((decimals) => Number(value.toFixed(decimals))).find((shown) => shown > limit) ?? value;
}

/** Polar and azimuthal angle of a vector. Along the axis, where any azimuth would do, it is 0. */
function directionOf([x, y, z]: Vector): Direction {
  const thetaDeg = atan2Deg(Math.hypot(x, y), z);
  return { thetaDeg, phiDeg: thetaDeg % 180 === 0 ? 0 : wrapDeg(atan2Deg(y, x)) };
}

/** (east, north, up) = (cos el · sin az, cos el · cos az, sin el). */
function skyVector({ azimuthDeg, elevationDeg }: AzEl): Vector {
  return [cosDeg(elevationDeg) * sinDeg(azimuthDeg), cosDeg(elevationDeg) * cosDeg(azimuthDeg), sinDeg(elevationDeg)];
}

/** The array's x, y and z axes before roll, in (east, north, up). */
function unrolledAxes({ azimuthDeg, elevationDeg }: AzEl): readonly [Vector, Vector, Vector] {
  return [
    skyVector({ azimuthDeg: azimuthDeg + 90, elevationDeg: 0 }),
    skyVector({ azimuthDeg, elevationDeg: elevationDeg - 90 }),
    skyVector({ azimuthDeg, elevationDeg }),
  ];
}

/** u = sin θ cos φ, v = sin θ sin φ. */
export function toUv({ thetaDeg, phiDeg }: Direction): Uv {
  return { u: sinDeg(thetaDeg) * cosDeg(phiDeg), v: sinDeg(thetaDeg) * sinDeg(phiDeg) };
}

/** The direction in front of the array with these direction cosines; u² + v² must not pass 1. */
export function fromUv({ u, v }: Uv): Direction {
  const sinTheta = Math.hypot(u, v);
  if (sinTheta > 1 + 1e-12) {
    const sum = `u² + v² works out to ${roundedPast(sinTheta ** 2, 1)}, and must be at most 1`;
    throw new InputError(`u = ${u}, v = ${v} is not a direction: ${sum}.`, 'out_of_range');
  }
  return directionOf([u, v, Math.sqrt(Math.max(0, 1 - sinTheta ** 2))]);
}

/** The azimuth and elevation of a scan direction, for an array mounted as given. */
export function toAzEl({ thetaDeg, phiDeg }: Direction, mounting: Mounting): AzEl {
  const { u, v } = toUv({ thetaDeg, phiDeg: phiDeg + mounting.rollDeg });
  const [x, y, z] = unrolledAxes(mounting);
  const [east, north, up] = [0, 1, 2].map((axis) => u * x[axis] + v * y[axis] + cosDeg(thetaDeg) * z[axis]);
  return {
    azimuthDeg: directionOf([north, east, up]).phiDeg,
    elevationDeg: atan2Deg(up, Math.hypot(east, north)),
  };
}

/** θ is above 90° for a direction behind the array. An elevation past 90° carries on over the zenith. */
export function fromAzEl(sky: AzEl, mounting: Mounting): Direction {
  const target = skyVector(sky);
  const [x, y, z] = unrolledAxes(mounting).map((axis) => dot(axis, target));
  const [cos, sin] = [cosDeg(mounting.rollDeg), sinDeg(mounting.rollDeg)];
  return directionOf([x * cos + y * sin, y * cos - x * sin, z]);
}

/** The direction `offset.thetaDeg` away from `centre`, with `offset.phiDeg` measured as φ would be at broadside. */
export function offsetDirection(centre: Direction, offset: Direction): Direction {
  const { u, v } = toUv({ thetaDeg: offset.thetaDeg, phiDeg: offset.phiDeg - centre.phiDeg });
  const w = cosDeg(offset.thetaDeg);
  const outward = u * cosDeg(centre.thetaDeg) + w * sinDeg(centre.thetaDeg);
  const [cos, sin] = [cosDeg(centre.phiDeg), sinDeg(centre.phiDeg)];
  return directionOf([
    outward * cos - v * sin,
    outward * sin + v * cos,
    w * cosDeg(centre.thetaDeg) - u * sinDeg(centre.thetaDeg),
  ]);
}

function finiteAngle(given: GivenAngles, key: AngleKey): number {
  const value = given[key];
  if (typeof value === 'number' && Number.isFinite(value)) return value;
  throw new InputError(`${key} must be a finite number; got ${quote(value)}.`, 'bad_angle');
}

/** `checkDirection` for a request in any one of θ/φ, u/v and azimuth/elevation. */
export function resolveDirection(given: GivenAngles, mounting: Mounting, maxScanDeg: number): Direction {
  const forms = ANGLE_FORMS.filter((keys) => keys.some((key) => given[key] !== undefined));
  if (forms.length > 1) {
    const mixed = forms.map((keys) => keys.join('/')).join(' and ');
    throw new InputError(`Give the direction in one form only; got ${mixed}.`, 'bad_angle');
  }
  const [keys = ANGLE_FORMS[0]] = forms;
  if (keys[0] === 'thetaDeg') return checkDirection(given, maxScanDeg);

  const [first, second] = keys.map((key) => finiteAngle(given, key));
  if (keys[0] === 'azimuthDeg' && (second < -90 || second > 180)) {
    throw new InputError(`elevationDeg must be from -90 to 180; got ${second}.`, 'out_of_range');
  }
  const direction =
    keys[0] === 'u' ? fromUv({ u: first, v: second }) : fromAzEl({ azimuthDeg: first, elevationDeg: second }, mounting);
  if (direction.thetaDeg <= maxScanDeg) return direction;
  const asked = keys[0] === 'u' ? `u = ${first}, v = ${second}` : `Azimuth ${first}°, elevation ${second}°`;
  const [thetaDeg, phiDeg] = [roundedPast(direction.thetaDeg, maxScanDeg), Number(direction.phiDeg.toFixed(2))];
  const where = `${asked} works out to θ = ${thetaDeg}° from broadside at φ = ${phiDeg}°`;
  throw new InputError(`${where}, outside the scan cone, which allows 0° to ${maxScanDeg}°.`, 'out_of_range');
}
