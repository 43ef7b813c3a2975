import type { Design } from '../../../sim/model/design.js';
import { formatPower } from '../../../sim/prediction/rf-power.js';
import { noRoomInCone, ROOM_STEP_DEG } from '../../../sim/tuning/cone-room.js';
import type { UnassignedFinding } from './findings.js';

/** Whether an RF power is allowed for, and whether a sample of the cone has room for it. */
export function examinePower(design: Design): UnassignedFinding[] {
  const code = 'rf-power';
  if (!design.groups.some(({ kind }) => kind === 'varactor')) return [];
  if (design.powerDbm === undefined) {
    const message = 'No RF power is allowed for: the bias may leave the diodes no room for a transmitter.';
    return [{ level: 'note', code, message, advice: 'To transmit, give the rig a "powerDbm", or use --power.' }];
  }
  const refusal = noRoomInCone(design);
  if (refusal) return [{ level: 'fail', code, message: refusal.message }];
  const message = `The bias keeps room for ${formatPower(design.powerDbm)} at each element, tried at ${ROOM_STEP_DEG}° steps.`;
  return [{ level: 'ok', code, message }];
}
