/** S-parameters against one real reference impedance at every port. */
export interface Network {
  readonly ports: number;
  readonly frequencyHz: ArrayLike<number>;
  /** S[row, column] at a frequency point is at `(point * ports + row) * ports + column`. */
  readonly sRe: ArrayLike<number>;
  readonly sIm: ArrayLike<number>;
  readonly referenceOhm: number;
}
