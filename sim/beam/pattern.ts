import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import { fromUv, toUv } from '../scan/coordinates.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';

/** A square lattice in the plane z = 0. The column index rises along +x and the row index along +y. */
export interface ArrayGeometry {
  readonly rows: number;
  readonly columns: number;
  readonly pitchM: number;
}

/** Bounds the list of grating lobes; it is complete for a pitch of up to two wavelengths. */
const MAX_LISTED_ORDER = 4;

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

/** |sin(N ψ) / (N sin ψ)|² for N elements whose phase advances by 2 ψ from one to the next. */
function lineFactor(count: number, psi: number): number {
  const denominator = count * Math.sin(psi);
  return Math.abs(denominator) < 1e-9 ? 1 : (Math.sin(count * psi) / denominator) ** 2;
}

/**
 * Power pattern of equally weighted elements with the delays for `steered`, as a function of direction; 1 at its peak.
 * It is the product of two line factors, with ψx = π d (u − u₀) / λ and ψy = π d (v − v₀) / λ.
 */
export function arrayFactor(
  { rows, columns, pitchM }: ArrayGeometry,
  steered: Direction,
  frequencyHz: number,
): (toward: Direction) => number {
  const scale = (Math.PI * pitchM * frequencyHz) / SPEED_OF_LIGHT_M_PER_S;
  const peak = toUv(steered);
  return (toward) => {
    const { u, v } = toUv(toward);
    return lineFactor(columns, scale * (u - peak.u)) * lineFactor(rows, scale * (v - peak.v));
  };
}

/** G = 4π A cos θ / λ², as a power ratio: the gain of a lossless, evenly lit aperture of the array's area. */
export function apertureLimit({ rows, columns, pitchM }: ArrayGeometry, thetaDeg: number, frequencyHz: number): number {
  const areaPerSquareWavelength = rows * columns * ((pitchM * frequencyHz) / SPEED_OF_LIGHT_M_PER_S) ** 2;
  return 4 * Math.PI * areaPerSquareWavelength * Math.cos(thetaDeg * RADIANS_PER_DEGREE);
}

/** The orders (m, n) ≠ (0, 0) up to `most`. An axis with a single element repeats nothing, and has none. */
function latticeOrders({ rows, columns }: ArrayGeometry, most: number): [number, number][] {
  const along = (count: number): number[] =>
    count > 1 ? Array.from({ length: 2 * most + 1 }, (_, i) => i - most) : [0];
  return along(columns).flatMap((m) => along(rows).flatMap((n): [number, number][] => (m || n ? [[m, n]] : [])));
}

/** Where the main beam repeats in front of the array: at (u₀ + m λ / d, v₀ + n λ / d), inside the unit circle. */
export function gratingLobes(geometry: ArrayGeometry, steered: Direction, frequencyHz: number): Direction[] {
  const spacing = SPEED_OF_LIGHT_M_PER_S / (frequencyHz * geometry.pitchM);
  const peak = toUv(steered);
  return latticeOrders(geometry, Math.min(MAX_LISTED_ORDER, Math.floor(2 / spacing)))
    .map(([m, n]) => ({ u: peak.u + m * spacing, v: peak.v + n * spacing }))
    .filter(({ u, v }) => Math.hypot(u, v) <= 1)
    .map(fromUv);
}

/**
 * The frequency at which the first grating lobe reaches the horizon; null for a single element.
 * Along an axis with direction cosine a, and b across it, that is when λ / d = |a| + √(1 − b²).
 */
export function gratingOnsetHz({ rows, columns, pitchM }: ArrayGeometry, steered: Direction): number | null {
  const { u, v } = toUv(steered);
  const spacing = (count: number, a: number, b: number): number => (count > 1 ? Math.abs(a) + Math.sqrt(1 - b * b) : 0);
  const widest = Math.max(spacing(columns, u, v), spacing(rows, v, u));
  return widest === 0 ? null : SPEED_OF_LIGHT_M_PER_S / (pitchM * widest);
}
