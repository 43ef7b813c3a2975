import type { Design } from '../design.js';

/** Efficiency kept in hand when tuning, for what interpolation and a DAC's rounding take. */
const EFFICIENCY_MARGIN = 0.002;

/** The design to tune for, if the bias will be applied and must still hold the floor. */
export function withEfficiencyMargin(design: Design): Design {
  return { ...design, efficiencyFloor: design.efficiencyFloor + EFFICIENCY_MARGIN };
}
