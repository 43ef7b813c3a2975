// Limits at broadside for a planar array under one dielectric slab; slab and substrate are λ/4 at mid-band.
import { leastWhere } from './bisection.js';
import { AIR, type Material, ratioFromCutoff, relativeImpedance } from './planar.js';

/** A high-pass response with cut-off Ω, as the load's two transmission zeros weigh it. */
interface Response {
  /** Ω times the slope of ln(1/Γ) at p = 0. */
  readonly slope: number;
  /** ln(1/Γ) at p = 1. */
  lossAtOneNp(cutoff: number): number;
}

/** The brick wall of infinite order (4.33, 4.34). */
function rectangularResponse(lossNp: number): Response {
  const slope = (2 * lossNp) / Math.PI;
  return { slope, lossAtOneNp: (cutoff) => slope * Math.atan(1 / cutoff) };
}

/**
 * The Chebyshev response (4.40–4.45) with |Γ| = cosh nb / cosh na at most, and Fano's best ripple:
 * tanh na / cosh a = tanh nb / cosh b. Equation 4.43 prints na and nb under the cosh; that form does not give Table 2.1.
 */
function chebyshevResponse(lossNp: number, order: number): Response {
  const aFor = (b: number): number => Math.acosh(Math.exp(lossNp) * Math.cosh(order * b)) / order;
  const ripple = (x: number): number => Math.tanh(order * x) / Math.cosh(x);
  const b = leastWhere((trial) => ripple(trial) >= ripple(aFor(trial)), 0, 1);
  const a = aFor(b);
  const angles = Array.from({ length: order }, (_, m) => (Math.PI * (m + 0.5)) / order);
  const logDistance = (cutoff: number, x: number, angle: number): number =>
    Math.log(Math.hypot(cutoff + Math.sinh(x) * Math.sin(angle), Math.cosh(x) * Math.cos(angle)));
  return {
    slope: (Math.sinh(a) - Math.sinh(b)) / Math.sin(Math.PI / (2 * order)),
    lossAtOneNp: (cutoff) =>
      angles.reduce((sum, angle) => sum + logDistance(cutoff, a, angle) - logDistance(cutoff, b, angle), 0),
  };
}

/** ln((1 + Z) / (1 − Z)) with Z = 1/√ε: all the return loss that the slab leaves at p = 1 (4.29), in nepers. */
function slabLossNp(superstrateEps: number): number {
  return 2 * Math.atanh(1 / Math.sqrt(superstrateEps));
}

/**
 * The widest f_high / f_low: the least cut-off that meets both Fano constraints, (4.35, 4.36) for infinite order and
 * (4.46, 4.47) for finite. The second fixes the all-pass zero, 1/Σ0 = tanh(spare loss / 2); the first must then hold.
 *
 * Only infinite order gives a limit. A finite one assumes a Chebyshev response with the ripple that is best for the
 * first constraint alone, and where the second binds, a circuit with another response does better.
 */
export function superstrateRatio(
  lossNp: number,
  order: number,
  superstrateEps: number,
  substrate: Material = AIR,
): number {
  const response = order === Infinity ? rectangularResponse(lossNp) : chebyshevResponse(lossNp, order);
  const impedances = relativeImpedance(substrate) + 1 / Math.sqrt(superstrateEps);
  const isRealisable = (cutoff: number): boolean => {
    const spareNp = slabLossNp(superstrateEps) - response.lossAtOneNp(cutoff);
    return spareNp >= 0 && response.slope / cutoff <= 2 * (impedances - Math.tanh(spareNp / 2));
  };
  return ratioFromCutoff(leastWhere(isRealisable, 0, 1e6));
}

/** The permittivity at which both constraints bind with no all-pass zero (4.39), and its ratio at infinite order (4.38). */
export function bestSuperstrate(lossNp: number, substrate: Material = AIR): { eps: number; ratio: number } {
  const response = rectangularResponse(lossNp);
  const cutoffFor = (eps: number): number => response.slope / 2 / (relativeImpedance(substrate) + 1 / Math.sqrt(eps));
  const eps = leastWhere((trial) => response.lossAtOneNp(cutoffFor(trial)) >= slabLossNp(trial), 1, 1e9);
  return { eps, ratio: ratioFromCutoff(cutoffFor(eps)) };
}
