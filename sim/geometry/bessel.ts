/** Stands for 0, at which the recurrence divides by zero. J₀ differs from 1 there by less than rounding. */
const LEAST_ARGUMENT = 1e-9;

/** Fills `values` with J₀(s), J₁(s) and so on, by Miller's downward recurrence and J₀ + 2J₂ + 2J₄ + … = 1. */
export function besselJ(s: number, values: Float64Array): void {
  const size = Math.abs(s);
  const twoOverS = 2 / (size < LEAST_ARGUMENT ? LEAST_ARGUMENT : s);
  let above = 0;
  let here = 1e-150;
  let evenSum = 0;
  for (let order = 2 * Math.ceil((size + 3 * Math.sqrt(size) + values.length + 3) / 2); order > 0; order--) {
    if ((order & 1) === 0) evenSum += here;
    const below = order * twoOverS * here - above;
    above = here;
    here = below;
    if (order <= values.length) values[order - 1] = here;
  }
  const scale = 1 / (here + 2 * evenSum);
  for (let order = 0; order < values.length; order++) values[order] *= scale;
}
