import type { Band } from '../scan/band.js';
import {
  centreHz,
  electricalHeight,
  figureOfMerit,
  figureOfMeritLimit,
  fractionalBandwidth,
  ratioLimit,
} from './any-array.js';
import { efficiencyAsReturnLossNp, matchingFactor, returnLossNp } from './matching.js';
import { linearBound } from './polarisation.js';

/** What an array does, or is asked to do, over its whole band and cone. */
export interface Performance {
  readonly band: Band;
  readonly maxScanDeg: number;
  /** From the ground plane to the top of the array. */
  readonly heightM: number;
  readonly vswr: number;
  /** Least total efficiency. Leave it out for a lossless array, whose VSWR says as much. */
  readonly efficiency?: number;
}

/** Where an array stands against the limit for any linearly polarised array of its height and permeability, at infinite order. */
export interface Placement {
  /** Loss can buy any VSWR, so a lossy array is judged by its efficiency (1.2), and a lossless one by its VSWR (1.1). */
  readonly basis: 'vswr' | 'efficiency';
  readonly heightM: number;
  readonly ratio: number;
  readonly fractionalBandwidth: number;
  /** k0·h. */
  readonly electricalHeight: number;
  /** P_A. */
  readonly figureOfMerit: number;
  readonly figureOfMeritLimit: number;
  /** P_A over its limit: no array can exceed 1. */
  readonly shareOfLimit: number;
  /** The height at which that share would be 1. */
  readonly leastHeightM: number;
  /** The widest ratio from this low end, in the H-plane at the edge of the cone; null if there is no bound. */
  readonly ratioLimit: number | null;
}

/** ℓ in nepers: from the efficiency where one is given, else from the VSWR. */
export function matchLossNp({ vswr, efficiency }: Pick<Performance, 'vswr' | 'efficiency'>): number {
  return efficiency === undefined ? returnLossNp(vswr) : efficiencyAsReturnLossNp(efficiency);
}

/** A retuned array is a fixed one at each angle, so the limit holds for it too. */
export function placeAgainstLimits(performance: Performance, permeability = 1): Placement {
  const { band, maxScanDeg, heightM } = performance;
  const lossNp = matchLossNp(performance);
  const merit = figureOfMerit(band, lossNp, maxScanDeg);
  const meritLimit = figureOfMeritLimit(band, heightM, permeability);
  const edge = linearBound({ thetaDeg: maxScanDeg, phiDeg: 90 });
  const widest = ratioLimit(
    electricalHeight(heightM, band.lowHz),
    matchingFactor(lossNp, Infinity),
    edge,
    permeability,
  );
  return {
    basis: performance.efficiency === undefined ? 'vswr' : 'efficiency',
    heightM,
    ratio: band.highHz / band.lowHz,
    fractionalBandwidth: fractionalBandwidth(band),
    electricalHeight: electricalHeight(heightM, centreHz(band)),
    figureOfMerit: merit,
    figureOfMeritLimit: meritLimit,
    shareOfLimit: merit / meritLimit,
    leastHeightM: (heightM * merit) / meritLimit,
    ratioLimit: Number.isFinite(widest) ? widest : null,
  };
}

/** A placement in a few lines of text. */
export function describePlacement(placement: Placement): string {
  const { basis, heightM, ratio, shareOfLimit, leastHeightM, ratioLimit: widest } = placement;
  const mm = (lengthM: number): string => `${(lengthM * 1e3).toFixed(1)} mm`;
  const isMagnetic = placement.figureOfMeritLimit > Math.PI * placement.electricalHeight * (1 + 1e-9);
  const limit = `${isMagnetic ? 'π·μ_r·k0·h' : 'π·k0·h'} = ${placement.figureOfMeritLimit.toFixed(2)}`;
  return [
    `P_A is ${placement.figureOfMerit.toFixed(2)} (from the ${basis === 'vswr' ? 'VSWR' : 'efficiency'}): ` +
      `${(100 * shareOfLimit).toFixed(0)}% of the limit ${limit} at ${mm(heightM)}.`,
    `No array with this band, cone and match can be lower than ${mm(leastHeightM)}.`,
    widest === null
      ? `The band is ${ratio.toFixed(2)}:1; at this height and low end, the limit puts no bound on the top of the band.`
      : `The band is ${ratio.toFixed(2)}:1; at this height and low end, no array can exceed ${widest.toFixed(2)}:1.`,
  ].join('\n');
}
