import { columns } from './columns.js';

/** Stands for total reflection, so that results stay finite and survive JSON. */
const MAX_VSWR = 1e9;
/** Keeps the impedance finite where the feed reflects exactly as an open circuit. */
const LEAST_DISTANCE2 = 1e-30;

/** One polarisation's response at the feed, by frequency. */
export interface Sweep {
  readonly frequencyHz: Float64Array;
  /** What Γ and VSWR are relative to. A circuit is one half cell, so its impedances are twice the element's. */
  readonly referenceOhm: number;
  readonly resistanceOhm: number[];
  readonly reactanceOhm: number[];
  readonly gammaRe: number[];
  readonly gammaIm: number[];
  readonly vswr: number[];
  /** Radiated over available power: mismatch and loss together. */
  readonly efficiency: number[];
  /** Ludwig-3 cross- over co-polarised power. Null for an imported model, whose ports say nothing of it. */
  readonly crossPol: number[] | null;
}

/** The figures that a bias is judged by. */
export interface Score {
  readonly worstVswr: number;
  readonly minEfficiency: number;
  /** Where the design has a `coPolarFloor`. */
  readonly minCoPolarEfficiency?: number | null;
  /** Where the design has a `powerDbm`: the most power that the bias has room for, after its error; −∞ for none. */
  readonly safePowerDbm?: number;
  /** With it, by group: the peak volts across one junction for 1 W. */
  readonly peakVPerRootW?: Readonly<Record<string, number>>;
}

/** A sweep of zeros, for a cell to fill. */
export function blankSweep(frequencyHz: Float64Array, referenceOhm: number): Sweep & { crossPol: number[] } {
  const [resistanceOhm, reactanceOhm, gammaRe, gammaIm, vswr, efficiency, crossPol] = columns(7, frequencyHz.length);
  return { frequencyHz, referenceOhm, resistanceOhm, reactanceOhm, gammaRe, gammaIm, vswr, efficiency, crossPol };
}

/** Sets Γ at one point of a sweep, and with it the VSWR and Z = R (1 + Γ) / (1 − Γ). */
export function setReflection(sweep: Sweep, point: number, re: number, im: number): void {
  const accepted = 1 - re * re - im * im;
  const scale = sweep.referenceOhm / ((1 - re) * (1 - re) + im * im + LEAST_DISTANCE2);
  sweep.gammaRe[point] = re;
  sweep.gammaIm[point] = im;
  sweep.resistanceOhm[point] = accepted * scale;
  sweep.reactanceOhm[point] = 2 * im * scale;
  sweep.vswr[point] = vswrFromAccepted(accepted);
}

/** VSWR = (1 + |Γ|)² / (1 − |Γ|²), from the share of power accepted, 1 − |Γ|². */
export function vswrFromAccepted(accepted: number): number {
  if (accepted <= 4 / MAX_VSWR) return MAX_VSWR;
  return accepted >= 1 ? 1 : (1 + Math.sqrt(1 - accepted)) ** 2 / accepted;
}
