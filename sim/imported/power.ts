import { eliminate } from '../base/complex-matrix.js';

/** A complex matrix for each frequency, at `(point * size + row) * size + column`. */
export interface Matrices {
  readonly size: number;
  readonly re: ArrayLike<number>;
  readonly im: ArrayLike<number>;
}

/**
 * G with aᴴ G a the power that leaves by the ports `rows` when the waves a enter by `columns`: G = SᴴS on those.
 * @param carriesPower False for a mode that is cut off.
 */
export function outgoingPower(
  { size, re, im }: Matrices,
  rows: readonly number[],
  columns: readonly number[],
  carriesPower: (point: number, port: number) => boolean,
): Matrices {
  const points = re.length / size ** 2;
  const n = columns.length;
  const gram = { size: n, re: new Float64Array(points * n * n), im: new Float64Array(points * n * n) };
  for (let point = 0; point < points; point++) {
    for (const row of rows) {
      if (!carriesPower(point, row)) continue;
      const start = (point * size + row) * size;
      for (let entry = 0; entry < n * n; entry++) {
        const left = start + columns[Math.floor(entry / n)];
        const right = start + columns[entry % n];
        gram.re[point * n * n + entry] += re[left] * re[right] + im[left] * im[right];
        gram.im[point * n * n + entry] += re[left] * im[right] - im[left] * re[right];
      }
    }
  }
  return gram;
}

/** I − G: the power that does not leave by the ports that G counts. */
export function remainingPower({ size, re, im }: Matrices): Matrices {
  const identity = (at: number): number => Number((at % size ** 2) % (size + 1) === 0);
  return {
    size,
    re: Float64Array.from(re, (value, at) => identity(at) - value),
    im: Float64Array.from(im, (value) => -value),
  };
}

/** Whether aᴴ G a < gain · aᴴa for every a, that is, whether elimination on gain · I − G has only positive pivots. */
export function isGainBelow({ size, ...gram }: Matrices, point: number, gain: number): boolean {
  const margin = { columns: size, re: new Float64Array(size * size), im: new Float64Array(size * size) };
  for (let entry = 0; entry < size * size; entry++) {
    margin.re[entry] = (entry % (size + 1) === 0 ? gain : 0) - gram.re[point * size * size + entry];
    margin.im[entry] = -gram.im[point * size * size + entry];
  }
  for (let k = 0; k < size; k++) {
    if (!(margin.re[k * size + k] > 0)) return false;
    eliminate(margin, k);
  }
  return true;
}

/** The most power out for each unit in: G's largest eigenvalue, found by bisection below its trace. */
export function largestGain(gram: Matrices, point: number): number {
  let [low, high] = [0, 0];
  for (let k = 0; k < gram.size; k++) high += gram.re[(point * gram.size + k) * gram.size + k];
  for (let i = 0; i < 40; i++) {
    const middle = (low + high) / 2;
    if (isGainBelow(gram, point, middle)) high = middle;
    else low = middle;
  }
  return high;
}
