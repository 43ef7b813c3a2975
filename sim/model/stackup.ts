import { SPEED_OF_LIGHT_M_PER_S } from '../base/units.js';
import type { Circuit } from './circuit.js';
import type { Design } from './design.js';
import { type Medium, refractiveIndex, slabsOf, substrateOf } from './media.js';

/** An even layer of material, with its relative permittivity and permeability. */
export interface Slab {
  readonly thicknessM: number;
  readonly eps: number;
  readonly mu: number;
}

/** What stands on the ground plane, in metres, whichever kind of model describes it. */
export interface Stackup {
  /** From the ground plane, at its deepest, to the dipoles. */
  readonly substrate: Slab;
  /** The substrate's thickness with a movable or switched ground plane at its nearest. */
  readonly leastDepthM: number;
  /** From the dipoles upward. */
  readonly slabs: readonly Slab[];
}

/** The length of one electrical degree in air at the circuit's reference frequency. */
export function metresPerDegree({ referenceHz }: Circuit): number {
  return SPEED_OF_LIGHT_M_PER_S / referenceHz / 360;
}

export function circuitStackup(circuit: Circuit, groups: Design['groups']): Stackup {
  const slabOf = ({ eps, mu }: Medium, thicknessDeg: number): Slab => ({
    thicknessM: (thicknessDeg / refractiveIndex({ eps, mu })) * metresPerDegree(circuit),
    eps,
    mu,
  });
  const [deepest, screened] = [circuit.substrateDeg, circuit.screenDeg ?? circuit.substrateDeg].map((depthDeg) =>
    slabOf(substrateOf(circuit), depthDeg),
  );
  const positioner = groups.find((group) => group.kind === 'positioner');
  const depthsM = positioner
    ? [positioner.minHeightM, positioner.maxHeightM]
    : [deepest.thicknessM, screened.thicknessM];
  return {
    substrate: { ...deepest, thicknessM: Math.max(...depthsM) },
    leastDepthM: Math.min(...depthsM),
    slabs: slabsOf(circuit).map((slab) => slabOf(slab, slab.thicknessDeg)),
  };
}

/** Undefined for an imported model, whose files say nothing of it. */
export function stackupOf({ model, groups }: Design): Stackup | undefined {
  if (model.kind === 'network') return undefined;
  if (model.kind === 'circuit') return circuitStackup(model.circuit, groups);
  const { heightM, slab } = model.geometry;
  return { substrate: { thicknessM: heightM, eps: 1, mu: 1 }, leastDepthM: heightM, slabs: [{ ...slab, mu: 1 }] };
}

/** From the ground plane to the top of the last slab. */
export function stackupHeightM({ substrate, slabs }: Stackup): number {
  return slabs.reduce((heightM, slab) => heightM + slab.thicknessM, substrate.thicknessM);
}

/** μ_r averaged over the height, as the fundamental limits take it. */
export function meanPermeability(stackup: Stackup): number {
  const layers = [stackup.substrate, ...stackup.slabs];
  return layers.reduce((sum, { mu, thicknessM }) => sum + mu * thicknessM, 0) / stackupHeightM(stackup);
}
