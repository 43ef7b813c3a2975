import type { WireTrace } from '../../../hal/bias-source.js';
import { serveDevice } from '../../../hal/emulation/emulator.js';
import type { Turntable } from '../../../hal/turntable.js';
import { RotctldTurntable } from '../../../hal/turntables/rotctld.js';
import { rotctldEmulator } from '../../../hal/turntables/rotctld-emulator.js';
import { EMULATOR_PORT } from '../../config/rig/rig.js';
import type { TurntableSettings } from '../../config/rig/turntable-settings.js';

/** A rig's turntable, not yet connected. An emulated one goes half a turn either way from broadside. */
export async function createTurntable(settings: TurntableSettings, trace?: WireTrace): Promise<Turntable> {
  if (settings.port !== EMULATOR_PORT) return new RotctldTurntable({ ...settings, trace });
  const limits = { minDeg: settings.broadsideDeg - 180, maxDeg: settings.broadsideDeg + 180 };
  const emulator = await serveDevice(rotctldEmulator(limits), { on: 'memory' });
  const table = new RotctldTurntable({ ...settings, port: emulator.port, trace });
  return {
    connect: (signal) => table.connect(signal),
    azimuthDeg: (signal) => table.azimuthDeg(signal),
    turnTo: (azimuthDeg, signal) => table.turnTo(azimuthDeg, signal),
    close: () => table.close().then(() => emulator.close()),
  };
}
