import type { Design } from '../../../sim/model/design.js';
import { formatPower } from '../../../sim/prediction/rf-power.js';
import { coneDirections } from '../../../sim/prediction/verify.js';
import { frequencyGrid } from '../../../sim/scan/band.js';
import { noRoom } from '../../../sim/tuning/keep-room.js';
import { createTuner, withEfficiencyMargin } from '../../../sim/tuning/tune.js';
import type { UnassignedFinding } from './findings.js';

const STEP_DEG = 10;

/** Whether an RF power is allowed for, and whether a sample of the cone has room for it. */
export function examinePower(design: Design): UnassignedFinding[] {
  const code = 'rf-power';
  if (!design.groups.some(({ kind }) => kind === 'varactor')) return [];
  if (design.powerDbm === undefined) {
    const message = 'No RF power is allowed for: the bias may leave the diodes no room for a transmitter.';
    return [{ level: 'note', code, message, advice: 'To transmit, give the rig a "powerDbm", or use --power.' }];
  }
  const tune = createTuner(withEfficiencyMargin(design), frequencyGrid(design.band));
  const [tightest] = coneDirections(design, STEP_DEG)
    .map((direction) => ({ direction, ...tune(direction) }))
    .filter(({ roomHeld }) => !roomHeld)
    .sort((a, b) => (a.safePowerDbm ?? 0) - (b.safePowerDbm ?? 0));
  if (tightest) {
    return [{ level: 'fail', code, message: noRoom(design, tightest.safePowerDbm ?? 0, tightest.direction).message }];
  }
  const message = `The bias keeps room for ${formatPower(design.powerDbm)} at each element, tried at ${STEP_DEG}° steps.`;
  return [{ level: 'ok', code, message }];
}
