/** How far the simulated array may be from its model. Each error is drawn evenly from ± its size, unless noted. */
export interface HiddenErrors {
  /** Each group's capacitance, as a fraction. */
  readonly capacitance: number;
  /** Across each layer group, from 0 up. */
  readonly parasiticF: number;
  /** Each group's RS, as a fraction. */
  readonly resistance: number;
  /** Depth of a ripple on each group's C–V curve, as a fraction. */
  readonly curveShape: number;
  /** Each row's capacitance against its group's, as a fraction. */
  readonly rowSpread: number;
  /** Each channel's amplifier gain, as a fraction. */
  readonly gain: number;
  /** Each channel's amplifier offset, at the array. */
  readonly offsetV: number;
  /** Round-trip loss at 1 GHz that the rig does not state, from 0 up. */
  readonly fixtureLossDb: number;
  /** Round-trip delay that the rig does not state, from 0 up. */
  readonly fixtureDelayS: number;
  /** |Γ| of a connector at each end of the fixture; null for none. */
  readonly mismatchDb: number | null;
  /** RMS |Γ| of the analyser's noise; null for none. */
  readonly noiseDb: number | null;
}

export const TYPICAL_ERRORS: HiddenErrors = {
  capacitance: 0.15,
  parasiticF: 5e-15,
  resistance: 0.15,
  curveShape: 0.01,
  rowSpread: 0.02,
  gain: 0.03,
  offsetV: 0.05,
  fixtureLossDb: 2,
  fixtureDelayS: 4e-9,
  mismatchDb: -40,
  noiseDb: -50,
};

export const NO_ERRORS: HiddenErrors = {
  capacitance: 0,
  parasiticF: 0,
  resistance: 0,
  curveShape: 0,
  rowSpread: 0,
  gain: 0,
  offsetV: 0,
  fixtureLossDb: 0,
  fixtureDelayS: 0,
  mismatchDb: null,
  noiseDb: null,
};

export const ARRAY_FAULTS = ['open-diode', 'shorted-diode', 'dead-channel'] as const;
/** A defect that a channel of the simulated array can be given. */
export type ArrayFault = (typeof ARRAY_FAULTS)[number];

/** A rig's `simulation` section: how the simulated array differs from its design. */
export interface SimulationSettings {
  readonly seed: number;
  /** Time for the diodes to come within 0.1% of a step in bias. */
  readonly settleMs: number;
  readonly hiddenErrors: HiddenErrors;
  /** In force from the start. */
  readonly faults: readonly { readonly channel: string; readonly fault: ArrayFault }[];
}

/** An array that equals its model. */
export const DEFAULT_SIMULATION: SimulationSettings = { seed: 1, settleMs: 5, hiddenErrors: NO_ERRORS, faults: [] };
