/**
 * The fixed values of one half cell (Doane 2013, figures 5.14 and 7.4):
 *
 *     feed ── series open stub ──┬── dipole L ── coupling ── dipole plane ┬ up: slabs, free space
 *                        shunt shorted stub                               └ down: layers, ground plane
 *
 * Lengths are electrical degrees at `referenceHz` and broadside, in the line's own medium.
 */
export interface Circuit {
  readonly feedOhm: number;
  /** Free-space wave impedance times the half cell's aspect ratio. */
  readonly cellOhm: number;
  readonly referenceHz: number;
  readonly superstrateEps: number;
  readonly superstrateDeg: number;
  readonly superstrateLossTangent?: number;
  /** More slabs on the superstrate, from the lowest upward. */
  readonly upperSlabs?: readonly UpperSlab[];
  /** From the dipoles to the ground plane. A positioner's height takes its place. */
  readonly substrateDeg: number;
  /** Of what fills that space. With none of these four, it is air. */
  readonly substrateEps?: number;
  readonly substrateMu?: number;
  readonly substrateLossTangent?: number;
  readonly substrateMagneticLossTangent?: number;
  /** `tem`: vertical feeds guide the TM wave, so that its line does not change with scan. */
  readonly substrateMode: 'floquet' | 'tem';
  readonly dipoleH: number;
  readonly balun: Balun | null;
  readonly layer: Layer | null;
  /** A second sheet, at any other depth. Needs `layer`. */
  readonly layer2?: Layer | null;
  /** Depth of a switched screen: the ground plane while its switch is closed, transparent while it is open. */
  readonly screenDeg?: number | null;
}

/** A dielectric slab above the superstrate. */
export interface UpperSlab {
  readonly eps: number;
  readonly thicknessDeg: number;
  readonly lossTangent?: number;
}

/** The balun's open and shorted stubs, each an impedance and an electrical length. */
export interface Balun {
  readonly openOhm: number;
  readonly openDeg: number;
  readonly shortOhm: number;
  readonly shortDeg: number;
  /** Where the `stub` element sits: across the open stub's far end (the default) or the shorted stub's input. */
  readonly loadedStub?: 'open' | 'short';
}

/** A sheet of x-directed wires between the dipoles and the ground plane. */
export interface Layer {
  /** Below the dipoles. */
  readonly depthDeg: number;
  readonly wireH: number;
}

/** The places in a circuit that hold a series R, L, C. A positioner or a switch has the place `ground`. */
export const RLC_ELEMENTS = ['coupling', 'layer', 'layer2', 'stub'] as const;
/** A place in the circuit that a varactor or a fixed part can fill. */
export type RlcElement = (typeof RLC_ELEMENTS)[number];
