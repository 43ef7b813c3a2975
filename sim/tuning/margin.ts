import type { Design } from '../model/design.js';
import type { Bias } from '../model/tuning-state.js';
import type { Band } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';
import { tune } from './tune.js';

/** Efficiency kept in hand when tuning, for what interpolation and a DAC's rounding take. */
const EFFICIENCY_MARGIN = 0.002;

/** The design to tune for, if the bias will be applied and must still hold the floor. */
export function withEfficiencyMargin(design: Design): Design {
  return { ...design, efficiencyFloor: design.efficiencyFloor + EFFICIENCY_MARGIN };
}

/** The bias that a table would hold for this direction and band, solved on the spot. */
export function solveBias(design: Design, direction: Direction, band: Band): Bias {
  return tune(withEfficiencyMargin(design), direction, band).bias;
}
