import { InputError } from '../../sim/base/input-error.js';
import { formatDirection } from '../../sim/scan/direction.js';
import type { BeamformerDriver } from '../beamformer.js';

/** A person steers. They are not asked again for the direction that they last confirmed. */
export const promptBeamformer: BeamformerDriver = {
  timeoutMs: 600_000,
  create({ prompt }) {
    if (!prompt) throw new InputError('A beamformer with driver "prompt" needs the "prompt" option of openStation.');
    let confirmed: string | undefined;
    return {
      interruptible: true,
      async steer(steering, signal) {
        const where = steering.thetaDeg === 0 ? 'broadside' : formatDirection(steering);
        if (where === confirmed) return;
        confirmed = undefined;
        await prompt(`Steer the beam to ${where}`, signal);
        signal.throwIfAborted();
        confirmed = where;
      },
      identify: async () => 'A person steers, when asked at the terminal.',
    };
  },
};
