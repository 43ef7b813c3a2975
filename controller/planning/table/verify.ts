import type { Design } from '../../../sim/model/design.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import { coneDirections, type Verification, type VerifyOptions, verifyCone } from '../../../sim/prediction/verify.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { lookup } from './lookup.js';
import type { Table } from './table.js';

export interface TableVerifyOptions extends Omit<VerifyOptions, 'band' | 'directions'> {
  /** Default: `lookup`. */
  readonly biasAt?: (direction: Direction) => Bias;
}

/**
 * Verifies what a table gives at its nodes, half-way between them and at the centres of its cells. A coarse table is
 * checked at about 1° all the same.
 */
export function verifyTable(table: Table, design: Design, options: TableVerifyOptions = {}): Verification {
  const { biasAt = (direction) => lookup(table, design, direction), ...rest } = options;
  const stepDeg = table.stepDeg / (2 * Math.ceil(table.stepDeg / 2));
  return verifyCone(design, biasAt, { ...rest, band: table.band, directions: coneDirections(design, stepDeg) });
}
