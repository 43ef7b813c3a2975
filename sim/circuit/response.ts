/** Stands for total reflection, so that results stay finite and survive JSON. */
export const MAX_VSWR = 1e9;

/** One polarisation's response at the feed, by frequency. */
export interface Sweep {
  readonly frequencyHz: Float64Array;
  /** What Γ and VSWR are relative to. A circuit is one half cell, so its impedances are twice the element's. */
  readonly referenceOhm: number;
  readonly resistanceOhm: Float64Array;
  readonly reactanceOhm: Float64Array;
  readonly gammaRe: Float64Array;
  readonly gammaIm: Float64Array;
  readonly vswr: Float64Array;
  /** Radiated over available power: mismatch and loss together. */
  readonly efficiency: Float64Array;
  /** Ludwig-3 cross- over co-polarised power. Null for a full-wave model, whose ports say nothing of it. */
  readonly crossPol: Float64Array | null;
}

/** The two figures that a bias is judged by. */
export interface Score {
  readonly worstVswr: number;
  readonly minEfficiency: number;
}

/** A sweep of zeros, for a cell to fill. */
export function blankSweep(frequencyHz: Float64Array, referenceOhm: number): Sweep & { crossPol: Float64Array } {
  const { length } = frequencyHz;
  const buffer = new ArrayBuffer(7 * 8 * length);
  const curve = (index: number): Float64Array => new Float64Array(buffer, index * 8 * length, length);
  return {
    frequencyHz,
    referenceOhm,
    resistanceOhm: curve(0),
    reactanceOhm: curve(1),
    gammaRe: curve(2),
    gammaIm: curve(3),
    vswr: curve(4),
    efficiency: curve(5),
    crossPol: curve(6),
  };
}

/** VSWR = (1 + |Γ|)² / (1 − |Γ|²), from the share of power accepted, 1 − |Γ|². */
export function vswrFromAccepted(accepted: number): number {
  if (accepted <= 4 / MAX_VSWR) return MAX_VSWR;
  return accepted >= 1 ? 1 : (1 + Math.sqrt(1 - accepted)) ** 2 / accepted;
}
