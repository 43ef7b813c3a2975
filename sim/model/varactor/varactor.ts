import { monotoneCubic } from './monotone-cubic.js';

/** Total capacitance at rising reverse biases; it never rises with bias. */
export interface TableCurve {
  readonly kind: 'table';
  readonly biasV: readonly number[];
  readonly capacitanceF: readonly number[];
}

/** SPICE's CJO, VJ and M, and the package's CP. They are fitting constants: M = 5 or VJ = 10 V is normal. */
export interface JunctionCurve {
  readonly kind: 'junction';
  readonly cjoF: number;
  readonly vjV: number;
  readonly m: number;
  readonly cpF: number;
  /** The biases for which the fit holds, where that is less than 0 V to the rating. */
  readonly minV?: number;
  readonly maxV?: number;
}

/** No real part: `maxF` at 0 V, falling by equal ratios to `minF` at the rated voltage. */
export interface IdealCurve {
  readonly kind: 'ideal';
  readonly minF: number;
  readonly maxF: number;
}

/** A diode's capacitance against reverse bias. */
export type CvCurve = TableCurve | JunctionCurve | IdealCurve;

/** One diode. */
export interface Varactor {
  readonly name: string;
  readonly curve: CvCurve;
  /** RS. */
  readonly resistanceOhm: number;
  /** LS. */
  readonly inductanceH: number;
  /** Absolute maximum reverse voltage. */
  readonly ratedV: number;
}

const IDEAL_SPAN_V = 10;

/** A lossless capacitor that tunes from `maxF` at 0 V to `minF` at 10 V. */
export function idealCapacitor(minF: number, maxF: number): Varactor {
  return {
    name: 'ideal',
    curve: { kind: 'ideal', minF, maxF },
    resistanceOhm: 0,
    inductanceH: 0,
    ratedV: IDEAL_SPAN_V,
  };
}

/** The reverse biases over which the diode is both described and rated. */
export function describedRange({ curve, ratedV }: Pick<Varactor, 'curve' | 'ratedV'>): { minV: number; maxV: number } {
  if (curve.kind === 'ideal') return { minV: 0, maxV: ratedV };
  if (curve.kind === 'junction') return { minV: curve.minV ?? 0, maxV: Math.min(ratedV, curve.maxV ?? ratedV) };
  return { minV: curve.biasV[0], maxV: Math.min(ratedV, curve.biasV[curve.biasV.length - 1]) };
}

/**
 * C = CJO / (1 + V/VJ)^M + CP, in farads, for a reverse bias V: SPICE's depletion capacitance plus the package's.
 * The formula has a pole at V = −VJ, so it is held constant past half of that.
 */
function junctionCapacitance({ cjoF, vjV, m, cpF }: JunctionCurve, reverseV: number): number {
  return cjoF / Math.max(0.5, 1 + reverseV / vjV) ** m + cpF;
}

/** One diode's capacitance in farads. A table keeps its end values beyond its ends. */
export function capacitanceAt({ curve, ratedV }: Pick<Varactor, 'curve' | 'ratedV'>, reverseV: number): number {
  switch (curve.kind) {
    case 'table':
      return monotoneCubic(curve.biasV, curve.capacitanceF, reverseV);
    case 'junction':
      return junctionCapacitance(curve, reverseV);
    case 'ideal':
      return curve.maxF * (curve.minF / curve.maxF) ** (reverseV / ratedV);
  }
}

const BISECTIONS = 44;

/**
 * Reverse bias that gives `capacitanceF`; the lowest such bias where the curve is flat.
 * For a capacitance out of reach, the lowest bias that comes nearest.
 */
export function biasFor(diode: Varactor, capacitanceF: number): number {
  let { minV, maxV } = describedRange(diode);
  const wantedF = Math.max(capacitanceF, capacitanceAt(diode, maxV));
  if (capacitanceAt(diode, minV) <= wantedF) return minV;
  for (let i = 0; i < BISECTIONS; i++) {
    const middleV = (minV + maxV) / 2;
    if (capacitanceAt(diode, middleV) <= wantedF) maxV = middleV;
    else minV = middleV;
  }
  return maxV;
}
