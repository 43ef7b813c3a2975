import type { Circuit } from './circuit.js';

/** A material: ε (1 − j tan δ) and μ (1 − j tan δ_m), relative to free space and the same at every frequency. */
export interface Medium {
  readonly eps: number;
  readonly mu: number;
  readonly lossTangent: number;
  readonly magneticLossTangent: number;
}

/** √(εμ): how much shorter a wave is than in air. */
export function refractiveIndex({ eps, mu }: Pick<Medium, 'eps' | 'mu'>): number {
  return Math.sqrt(eps * mu);
}

export function substrateOf(circuit: Circuit): Medium {
  return {
    eps: circuit.substrateEps ?? 1,
    mu: circuit.substrateMu ?? 1,
    lossTangent: circuit.substrateLossTangent ?? 0,
    magneticLossTangent: circuit.substrateMagneticLossTangent ?? 0,
  };
}

/** The superstrate, then each slab on it. */
export function slabsOf(circuit: Circuit): (Medium & { readonly thicknessDeg: number })[] {
  const { superstrateEps, superstrateDeg, superstrateLossTangent, upperSlabs = [] } = circuit;
  const superstrate = { eps: superstrateEps, thicknessDeg: superstrateDeg, lossTangent: superstrateLossTangent };
  return [superstrate, ...upperSlabs].map(({ eps, thicknessDeg, lossTangent = 0 }) => ({
    ...{ eps, mu: 1, lossTangent, magneticLossTangent: 0 },
    thicknessDeg,
  }));
}

export function hasAirSubstrate(circuit: Circuit): boolean {
  const { eps, mu, lossTangent, magneticLossTangent } = substrateOf(circuit);
  return eps === 1 && mu === 1 && lossTangent + magneticLossTangent === 0;
}

export function hasLossyMedia(circuit: Circuit): boolean {
  const { superstrateLossTangent, upperSlabs, substrateLossTangent, substrateMagneticLossTangent } = circuit;
  const isLossyAbove = superstrateLossTangent || upperSlabs?.some((slab) => slab.lossTangent);
  return Boolean(isLossyAbove || substrateLossTangent || substrateMagneticLossTangent);
}
