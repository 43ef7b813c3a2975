import type { Prompt } from '../../../hal/beamformer.js';
import { EXTERNAL_DRIVER } from '../../../hal/beamformers/drivers.js';
import type { SimulatedArray } from '../../../hal/simulated/array.js';
import { InputError } from '../../../sim/base/input-error.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { type Rig, standsForHardware } from '../../config/rig/rig.js';
import { SteeringQueue } from './steering-queue.js';

/** What the controller asks of a beamformer. */
export type BeamSteering = Pick<SteeringQueue, 'steer' | 'close'> & {
  /** Whether `steer` has done its work by the time that it returns, and cannot fail. */
  readonly isInstant?: boolean;
};

/**
 * The rig's beamformer, if there is one for the controller to tell. A simulated array follows it; where the rig names
 * none, that array has one of its own.
 */
export function steeringFor(rig: Rig, array?: SimulatedArray, prompt?: Prompt): BeamSteering | undefined {
  const follow = (direction: Direction): void => {
    if (array) array.direction = direction;
  };
  if (!rig.beamformer)
    return array && { steer: async (direction) => follow(direction), close: async () => {}, isInstant: true };
  const { driver, maker, options, folder, timeoutMs } = rig.beamformer;
  if (driver === EXTERNAL_DRIVER) return undefined;
  return new SteeringQueue(maker.create({ folder, prompt }, options), rig.array, timeoutMs, follow);
}

/** Whether the controller has the beam steered, and hears that it is there. */
export function isSteered(rig: Rig): boolean {
  return rig.beamformer ? rig.beamformer.driver !== EXTERNAL_DRIVER : !standsForHardware(rig);
}

/** Refuses a measurement off broadside on a bench whose beam nothing steers. */
export function requireSteered(rig: Rig, { thetaDeg }: Direction): void {
  if (thetaDeg === 0 || rig.beamformer || !standsForHardware(rig)) return;
  throw new InputError(
    'The rig has no beamformer, so a sweep off broadside would measure a broadside beam under a scanned bias. ' +
      `Add one, or write "beamformer: { driver: ${EXTERNAL_DRIVER} }" if something else steers the beam.`,
    'no_beamformer',
  );
}
