import type { InputError } from '../base/input-error.js';
import type { Design } from '../model/design.js';
import { coneDirections } from '../prediction/verify.js';
import { frequencyGrid } from '../scan/band.js';
import { noRoom } from './keep-room.js';
import { createTuner, withEfficiencyMargin } from './tune.js';

export const ROOM_STEP_DEG = 10;

/** The refusal of the design's power, if a sample of its cone shows a direction in which no bias has room for it. */
export function noRoomInCone(design: Design): InputError | undefined {
  if (design.powerDbm === undefined) return undefined;
  const tune = createTuner(withEfficiencyMargin(design), frequencyGrid(design.band));
  const [tightest] = coneDirections(design, ROOM_STEP_DEG)
    .map((direction) => ({ direction, ...tune(direction) }))
    .filter(({ roomHeld }) => !roomHeld)
    .sort((a, b) => (a.safePowerDbm ?? 0) - (b.safePowerDbm ?? 0));
  return tightest && noRoom(design, tightest.safePowerDbm ?? 0, tightest.direction);
}
