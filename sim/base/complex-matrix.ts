// The one complex linear solver. It runs at every frequency of every file while a design loads, where mathjs would
// take longer to import than the whole start-up may.

export interface Complex {
  readonly re: number;
  readonly im: number;
}

/** Row by row, with at least as many rows as columns. */
export interface ComplexMatrix {
  readonly columns: number;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

function squaredSize({ re, im }: ComplexMatrix, at: number): number {
  return re[at] ** 2 + im[at] ** 2;
}

/** One step of Gauss–Jordan elimination, by column operations: row k becomes that of the identity. */
export function eliminate(matrix: ComplexMatrix, k: number): void {
  const { columns, re, im } = matrix;
  /** Column `to` = keep × itself + (factorRe + j·factorIm) × column k. */
  const mixInto = (to: number, keep: 0 | 1, factorRe: number, factorIm: number): void => {
    for (let row = 0; row < re.length; row += columns) {
      const x = re[row + k];
      const y = im[row + k];
      re[row + to] = keep * re[row + to] + factorRe * x - factorIm * y;
      im[row + to] = keep * im[row + to] + factorRe * y + factorIm * x;
    }
  };
  const pivot = k * columns + k;
  mixInto(k, 0, re[pivot] / squaredSize(matrix, pivot), -im[pivot] / squaredSize(matrix, pivot));
  for (let column = 0; column < columns; column++) {
    if (column !== k) mixInto(column, 1, -re[k * columns + column], -im[k * columns + column]);
  }
}

/** Turns a square A stacked on B into the identity stacked on B·A⁻¹, with pivoting. False if A is singular. */
export function divideRight(stack: ComplexMatrix): boolean {
  const { columns, re, im } = stack;
  for (let k = 0; k < columns; k++) {
    const top = k * columns;
    let best = k;
    for (let column = k + 1; column < columns; column++) {
      if (squaredSize(stack, top + column) > squaredSize(stack, top + best)) best = column;
    }
    for (let row = 0; best !== k && row < re.length; row += columns) {
      for (const part of [re, im]) [part[row + k], part[row + best]] = [part[row + best], part[row + k]];
    }
    if (!(squaredSize(stack, top + k) > 0)) return false;
    eliminate(stack, k);
  }
  return true;
}

/**
 * Kron reduction: eliminates the first `count` unknowns, which leaves D − C·A⁻¹·B where D stood in [A B; C D].
 * It does not pivot, so the caller's order of rows and columns holds.
 */
export function kronReduce({ columns, re, im }: ComplexMatrix, count: number): void {
  for (let k = 0; k < count; k++) {
    const top = k * columns;
    const scale = 1 / (re[top + k] * re[top + k] + im[top + k] * im[top + k]);
    const inverseRe = re[top + k] * scale;
    const inverseIm = -im[top + k] * scale;
    for (let row = top + columns; row < re.length; row += columns) {
      const factorRe = re[row + k] * inverseRe - im[row + k] * inverseIm;
      const factorIm = re[row + k] * inverseIm + im[row + k] * inverseRe;
      if (factorRe === 0 && factorIm === 0) continue;
      for (let column = k + 1; column < columns; column++) {
        const x = re[top + column];
        const y = im[top + column];
        re[row + column] -= factorRe * x - factorIm * y;
        im[row + column] -= factorRe * y + factorIm * x;
      }
    }
  }
}

export function zeroMatrix(rows: number, columns: number): ComplexMatrix {
  return { columns, re: new Float64Array(rows * columns), im: new Float64Array(rows * columns) };
}
