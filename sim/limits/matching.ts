// Equation and table numbers in this folder are those of J. Doane, "Wideband Low-Profile Antenna Arrays", Ohio State, 2013.

/** [a_n, b_n] by the order of load and matching network together (Table 2.1). */
const COEFFICIENTS: ReadonlyMap<number, readonly [number, number]> = new Map([
  [1, [1, 1]],
  [2, [2, 1]],
  [3, [2.413, 0.678]],
  [4, [2.628, 0.474]],
  [5, [2.755, 0.347]],
  [6, [2.838, 0.264]],
  [7, [2.896, 0.209]],
  [8, [2.937, 0.16]],
  [Infinity, [Math.PI, 0]],
]);

/** The orders for which limits can be given. */
export const ORDERS: readonly number[] = [...COEFFICIENTS.keys()];

/** ℓ = ln(1/|Γ|) with |Γ| = (VSWR − 1)/(VSWR + 1), in nepers. */
export function returnLossNp(vswr: number): number {
  return Math.log((vswr + 1) / (vswr - 1));
}

/** What stands for ℓ in a lossy array of total efficiency η: |ln(1 − η)| / 2, in nepers (3.76). */
export function efficiencyAsReturnLossNp(efficiency: number): number {
  return -Math.log1p(-efficiency) / 2;
}

/** K_n = b_n sinh(ℓ/a_n) + (1 − b_n) ℓ/a_n (3.75). A load of quality Q can be matched over Q·B ≤ 1/K_n. */
export function matchingFactor(lossNp: number, order: number): number {
  const coefficients = COEFFICIENTS.get(order);
  if (!coefficients) throw new RangeError(`The order must be one of ${ORDERS.join(', ')}; got ${order}.`);
  const [a, b] = coefficients;
  return b * Math.sinh(lossNp / a) + ((1 - b) * lossNp) / a;
}
