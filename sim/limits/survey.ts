import type { Band } from '../scan/band.js';
import { centreHz, electricalHeight, highPassHeightWavelengths, ratioLimit } from './any-array.js';
import { matchingFactor, ORDERS } from './matching.js';
import { matchLossNp, type Placement, placeAgainstLimits } from './placement.js';
import { type Material, planarRatioLimit, scannedPlanarBandwidthLimit } from './planar.js';
import { bestSuperstrate, superstrateRatioLimit } from './superstrate.js';

/** The match, scan and materials for which the bandwidth limits are wanted. */
export interface LimitsRequest {
  readonly vswr: number;
  /** If given, the array is lossy, and this sets the limits in place of the VSWR. */
  readonly efficiency?: number;
  readonly maxScanDeg: number;
  readonly substrate: Material;
  readonly superstrateEps: number;
  /** Adds the limits that depend on height. */
  readonly size?: { readonly band: Band; readonly heightM: number };
}

/** Ratios are f_high / f_low. JSON has no infinity, so an infinite order or ratio is null. */
export interface OrderLimits {
  readonly order: number | null;
  /** 1/K_n. */
  readonly qBandwidth: number;
  readonly highPassHeightWavelengths: number;
  /** At broadside. */
  readonly planarRatio: number;
  /** At broadside. Substrate and slab are two stages already, so there is none at order 1. */
  readonly superstrateRatio?: number;
  /** Over the cone, from the band's low end. */
  readonly anyArrayRatio?: number | null;
  /** Fractional bandwidth about the band's centre, at the edge of the cone. */
  readonly scannedPlanarBandwidth?: { readonly te: number; readonly tm: number };
}

/** The bandwidth that theory allows, for the request that it repeats. */
export interface LimitsSurvey extends LimitsRequest {
  readonly returnLossNp: number;
  readonly orders: readonly OrderLimits[];
  readonly bestSuperstrate: { readonly eps: number; readonly ratio: number };
  readonly placement?: Placement;
}

function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function limitsAtOrder(question: LimitsRequest, order: number): OrderLimits {
  const { maxScanDeg, substrate, superstrateEps, size } = question;
  const lossNp = matchLossNp(question);
  const factor = matchingFactor(lossNp, order);
  const limits = {
    order: finiteOrNull(order),
    qBandwidth: 1 / factor,
    highPassHeightWavelengths: highPassHeightWavelengths(factor, maxScanDeg, substrate.mu),
    planarRatio: planarRatioLimit(factor, substrate),
    superstrateRatio: order > 1 ? superstrateRatioLimit(lossNp, order, superstrateEps, substrate) : undefined,
  };
  if (!size) return limits;
  const lowKh = electricalHeight(size.heightM, size.band.lowHz);
  const centreKh = electricalHeight(size.heightM, centreHz(size.band));
  return {
    ...limits,
    anyArrayRatio: finiteOrNull(ratioLimit(lowKh, factor, { thetaDeg: maxScanDeg, phiDeg: 90 }, substrate.mu)),
    scannedPlanarBandwidth: scannedPlanarBandwidthLimit(centreKh, factor, maxScanDeg, substrate),
  };
}

/** Every limit, at every order. */
export function surveyLimits(question: LimitsRequest): LimitsSurvey {
  const { size, substrate } = question;
  const returnLossNp = matchLossNp(question);
  return {
    ...question,
    returnLossNp,
    orders: ORDERS.map((order) => limitsAtOrder(question, order)),
    bestSuperstrate: bestSuperstrate(returnLossNp, substrate),
    placement: size && placeAgainstLimits({ ...question, ...size }, substrate.mu),
  };
}
