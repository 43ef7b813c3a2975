import { InputError } from '../../../sim/base/input-error.js';
import { ANGLE_FORMS, type GivenAngles, offsetDirection } from '../../../sim/scan/coordinates.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { MAX_PROGRAM_POINTS, type SpecOf } from './schema.js';

type RasterAxis = NonNullable<SpecOf<'raster'>['thetaDeg']>;

export function refuseTooMany(points: number): void {
  if (points <= MAX_PROGRAM_POINTS) return;
  throw new InputError(`The program has ${points} points, and the limit is ${MAX_PROGRAM_POINTS}.`, 'too_large');
}

export function axisLength(axis: RasterAxis): number {
  return typeof axis === 'number' ? 1 : Math.floor(Math.abs(axis.to - axis.from) / axis.step + 1e-9) + 1;
}

/** Rounded, so that 0.1 × 700 is 70 and not a hair outside a 70° cone. */
export function axisValues(axis: RasterAxis): number[] {
  if (typeof axis === 'number') return [axis];
  const step = axis.to < axis.from ? -axis.step : axis.step;
  return Array.from({ length: axisLength(axis) }, (_, index) => Number((axis.from + index * step).toFixed(12)));
}

/** Row by row, in the form that the program gives its axes in. */
export function rasterAngles(spec: SpecOf<'raster'>): GivenAngles[] {
  const given = ANGLE_FORMS.flat().filter((key) => spec[key] !== undefined);
  const form = ANGLE_FORMS.find((keys) => keys.join() === given.join());
  const [rowKey, acrossKey] = form && spec.along === form[1] ? form.toReversed() : (form ?? []);
  const [rowAxis, acrossAxis] = [spec[rowKey], spec[acrossKey]];
  if (rowAxis === undefined || acrossAxis === undefined) {
    const forms = ANGLE_FORMS.map((keys) => keys.join(' and ')).join(', or ');
    throw new InputError(`A raster takes one pair of axes: ${forms}; got ${given.join(', ') || 'none'}.`);
  }
  if (spec.along !== undefined && spec.along !== rowKey) {
    throw new InputError(`along must be ${rowKey} or ${acrossKey}; got ${spec.along}.`);
  }
  refuseTooMany(axisLength(rowAxis) * axisLength(acrossAxis));
  const forward = axisValues(rowAxis);
  const backward = spec.serpentine ? forward.toReversed() : forward;
  return axisValues(acrossAxis).flatMap((across, row) =>
    (row % 2 === 0 ? forward : backward).map((value) => ({ [rowKey]: value, [acrossKey]: across })),
  );
}

/** Evenly round a cone of half-angle `radiusDeg` about `centre`. */
export function conicalAngles({ radiusDeg, points }: SpecOf<'conical'>, centre: Direction): Direction[] {
  return Array.from({ length: points }, (_, index) =>
    offsetDirection(centre, { thetaDeg: radiusDeg, phiDeg: (360 * index) / points }),
  );
}

/**
 * An Archimedean spiral outward from `centre`. Radius and turning both go as √t, which spaces the points nearly evenly
 * along the curve, since its length grows as the square of its radius.
 */
export function spiralAngles({ radiusDeg, turns, points }: SpecOf<'spiral'>, centre: Direction): Direction[] {
  return Array.from({ length: points }, (_, index) => {
    const fraction = Math.sqrt(index / (points - 1));
    return offsetDirection(centre, { thetaDeg: radiusDeg * fraction, phiDeg: 360 * turns * fraction });
  });
}
