import type { Beamformer } from '../../../hal/beamformer.js';
import { EXTERNAL_DRIVER } from '../../../hal/beamformers/drivers.js';
import type { WireTrace } from '../../../hal/bias-source.js';
import { DeviceError } from '../../../hal/device-error.js';
import { messageOf } from '../../../sim/base/input-error.js';
import { delaysEachHalf } from '../../../sim/beam/half-delay.js';
import type { Design } from '../../../sim/model/design.js';
import type { RigBeamformer } from '../../config/rig/beamformer.js';
import type { TurntableSettings } from '../../config/rig/turntable-settings.js';
import { createTurntable } from '../../station/beam/rig-turntable.js';
import type { UnassignedFinding } from './findings.js';

const IDENTIFY_MS = 5000;

function failure(error: unknown, advice: string): UnassignedFinding {
  return {
    level: 'fail',
    code: error instanceof DeviceError ? error.code : 'failed',
    message: messageOf(error),
    advice,
  };
}

/** Looks for the rig's beamformer. It steers nothing, and runs no command. */
export async function* examineBeamformer(settings: RigBeamformer, design: Design): AsyncGenerator<UnassignedFinding> {
  const { driver, maker, options, folder } = settings;
  if (driver === EXTERNAL_DRIVER) {
    yield {
      level: 'note',
      code: 'unchecked',
      message: 'The beam is steered from outside; the permit does not cover it.',
    };
    return;
  }
  if (design.halves === undefined && delaysEachHalf(design)) {
    yield {
      level: 'note',
      code: 'halves',
      message:
        'The beamformer is given one delay for each element, but the predictions assume one for each half of it.',
      advice: 'Put "halves: joined" in the design, or "halves: separate" if your feed does delay each half.',
    };
  }
  const deadline = new AbortController();
  const late = new DeviceError('timeout', `It did not answer within ${IDENTIFY_MS} ms.`);
  const timer = setTimeout(() => deadline.abort(late), IDENTIFY_MS);
  const expired = new Promise<never>((_, reject) => deadline.signal.addEventListener('abort', () => reject(late)));
  let beamformer: Beamformer | undefined;
  try {
    beamformer = maker.create({ folder, prompt: async () => {} }, options);
    const message = await Promise.race([expired, beamformer.identify?.(deadline.signal)]);
    yield message === undefined
      ? { level: 'note', code: 'unchecked', message: `Driver "${driver}" cannot be checked without steering.` }
      : { level: 'ok', code: 'identified', message };
  } catch (error) {
    yield failure(error, 'Every scan would end in a fault. Check the rig\'s "beamformer".');
  } finally {
    await Promise.race([expired, Promise.resolve().then(() => beamformer?.close?.())]).catch(() => undefined);
    clearTimeout(timer);
  }
}

/** Reads the turntable's limits and azimuth. It does not turn it. */
export async function* examineTurntable(
  settings: TurntableSettings,
  maxScanDeg: number,
  trace?: WireTrace,
): AsyncGenerator<UnassignedFinding> {
  const table = await createTurntable(settings, trace);
  try {
    const { minDeg, maxDeg } = await table.connect();
    const message = `rotctld at ${settings.port}: azimuth ${await table.azimuthDeg()}°, from ${minDeg}° to ${maxDeg}°.`;
    yield { level: 'ok', code: 'identified', message };
    const [lowDeg, highDeg] = [settings.broadsideDeg - maxScanDeg, settings.broadsideDeg + maxScanDeg];
    if (lowDeg < minDeg || highDeg > maxDeg) {
      yield { level: 'note', code: 'reach', message: `The whole cone needs ${lowDeg}° to ${highDeg}°.` };
    }
  } catch (error) {
    yield failure(error, 'Check that rotctld runs there, and that "rotctl -m 2 -r HOST:PORT p" gives a position.');
  } finally {
    await table.close();
  }
}
