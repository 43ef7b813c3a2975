import type { Band } from '../scan/band.js';
import { type Direction, RADIANS_PER_DEGREE } from '../scan/direction.js';
import { bandwidthLimit, centreHz, electricalHeight, highPassHeightWavelengths, ratioLimit } from './any-array.js';
import { matchingFactor, ORDERS } from './matching.js';
import { matchLossNp, type Placement, placeAgainstLimits } from './placement.js';
import { type Material, planarRatioLimit, scannedPlanarBandwidthLimit } from './planar.js';
import {
  anyPolarisationBound,
  circularBound,
  dualLinearBound,
  linearBound,
  midBandCircularBound,
  type PolarisationKind,
} from './polarisation.js';
import { bestSuperstrate, superstrateRatio } from './superstrate.js';

const CONE_STEPS = 360;

/** The match, scan and materials for which the bandwidth limits are wanted. */
export interface LimitsRequest {
  readonly vswr: number;
  /** If given, the array is lossy, and this sets the limits in place of the VSWR. */
  readonly efficiency?: number;
  readonly maxScanDeg: number;
  /** Asks for the one direction (`maxScanDeg`, φ) in place of the whole cone. `placement` is still that of the cone. */
  readonly phiDeg?: number;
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
  /**
   * At broadside. A limit at infinite order only; at a finite one, an estimate for a Chebyshev match, which a circuit
   * can pass. Substrate and slab are two stages already, so there is none at order 1.
   */
  readonly superstrateRatio?: number;
  /** With constant linear polarisation, from the band's low end. */
  readonly anyArrayRatio?: number | null;
  /** Fractional bandwidth about the band's centre, at the edge of the cone; `atPhi` if `phiDeg` is given. */
  readonly scannedPlanarBandwidth?: { readonly te: number; readonly tm: number; readonly atPhi?: number };
}

/** What one kind of polarisation allows at infinite order. */
export interface PolarisationLimits {
  readonly polarisation: PolarisationKind;
  /** The bound on the Fano integral, over that of linear polarisation at broadside. 0 if no array this low has it. */
  readonly bound: number;
  /** About the band's centre. */
  readonly fractionalBandwidth?: number;
  /** From the band's low end; null if there is no bound. */
  readonly ratio?: number | null;
}

/** The bandwidth that theory allows, for the request that it repeats. */
export interface LimitsSurvey extends LimitsRequest {
  readonly returnLossNp: number;
  readonly orders: readonly OrderLimits[];
  /** The two single-feed circular kinds depend on the height, and are listed only with `size`. */
  readonly polarisations: readonly PolarisationLimits[];
  readonly bestSuperstrate: { readonly eps: number; readonly ratio: number };
  readonly placement?: Placement;
}

function finiteOrNull(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function limitsAtOrder(question: LimitsRequest, order: number): OrderLimits {
  const { maxScanDeg, phiDeg, substrate, superstrateEps, size } = question;
  const bound = linearBound({ thetaDeg: maxScanDeg, phiDeg: phiDeg ?? 90 });
  const lossNp = matchLossNp(question);
  const factor = matchingFactor(lossNp, order);
  const limits = {
    order: finiteOrNull(order),
    qBandwidth: 1 / factor,
    highPassHeightWavelengths: highPassHeightWavelengths(factor, bound, substrate.mu),
    planarRatio: planarRatioLimit(factor, substrate),
    superstrateRatio: order > 1 ? superstrateRatio(lossNp, order, superstrateEps, substrate) : undefined,
  };
  if (!size) return limits;
  const lowKh = electricalHeight(size.heightM, size.band.lowHz);
  const centreKh = electricalHeight(size.heightM, centreHz(size.band));
  const planar = scannedPlanarBandwidthLimit(centreKh, factor, maxScanDeg, substrate);
  return {
    ...limits,
    anyArrayRatio: finiteOrNull(ratioLimit(lowKh, factor, bound, substrate.mu)),
    scannedPlanarBandwidth: phiDeg === undefined ? planar : { ...planar, atPhi: betweenPlanes(planar, phiDeg) },
  };
}

/** The limit at φ from those of the two modes, for constant linear polarisation (3.61). */
function betweenPlanes({ te, tm }: { te: number; tm: number }, phiDeg: number): number {
  const tmShare = Math.cos(phiDeg * RADIANS_PER_DEGREE) ** 2;
  return 1 / (tmShare / tm + (1 - tmShare) / te);
}

/** The one direction asked for, or the H-plane out to the edge of the cone: some bounds are least inside it. */
function directionsOf({ maxScanDeg, phiDeg }: LimitsRequest): Direction[] {
  if (phiDeg !== undefined) return [{ thetaDeg: maxScanDeg, phiDeg }];
  return Array.from({ length: CONE_STEPS + 1 }, (_, i) => ({ thetaDeg: maxScanDeg * (i / CONE_STEPS), phiDeg: 90 }));
}

function limitsByPolarisation(question: LimitsRequest): PolarisationLimits[] {
  const { size, substrate } = question;
  const factor = matchingFactor(matchLossNp(question), Infinity);
  const limitsOf = (polarisation: PolarisationKind, boundAt: (direction: Direction) => number): PolarisationLimits => {
    const bound = Math.min(...directionsOf(question).map(boundAt));
    if (!size) return { polarisation, bound };
    const [lowKh, centreKh] = [size.band.lowHz, centreHz(size.band)].map((hz) => electricalHeight(size.heightM, hz));
    return {
      polarisation,
      bound,
      fractionalBandwidth: bandwidthLimit(centreKh, factor, bound, substrate.mu),
      ratio: finiteOrNull(ratioLimit(lowKh, factor, bound, substrate.mu)),
    };
  };
  const magneticKh = size && substrate.mu * electricalHeight(size.heightM, centreHz(size.band));
  return [
    limitsOf('linear', linearBound),
    limitsOf('dual-linear', dualLinearBound),
    ...(magneticKh
      ? [
          limitsOf('circular', (direction) => circularBound(direction, magneticKh)),
          limitsOf('circular-mid-band', (direction) => midBandCircularBound(direction, magneticKh)),
        ]
      : []),
    limitsOf('any', anyPolarisationBound),
  ];
}

/** Every limit, at every order. */
export function surveyLimits(question: LimitsRequest): LimitsSurvey {
  const { size, substrate } = question;
  const returnLossNp = matchLossNp(question);
  return {
    ...question,
    returnLossNp,
    orders: ORDERS.map((order) => limitsAtOrder(question, order)),
    polarisations: limitsByPolarisation(question),
    bestSuperstrate: bestSuperstrate(returnLossNp, substrate),
    placement: size && placeAgainstLimits({ ...question, ...size }, substrate.mu),
  };
}
