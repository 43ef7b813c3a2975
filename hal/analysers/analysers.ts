import type { EmulatedDevice } from '../emulation/device.js';
import type { Probe, Vna, VnaDialect, VnaSettings } from '../vna.js';
import { liteVna } from './litevna/driver.js';
import { LiteVnaEmulator } from './litevna/emulator.js';
import { nanoVnaH } from './nanovna-h/driver.js';
import { NanoVnaHEmulator } from './nanovna-h/emulator.js';
import { scpiVna } from './scpi-vna/driver.js';
import { scpiVnaEmulator } from './scpi-vna/emulator.js';

/** The analysers that sit behind a port. */
export const VNA_DRIVERS = ['litevna', 'nanovna-v2', 'nanovna-h', 'scpi'] as const;
export type VnaDriver = (typeof VNA_DRIVERS)[number];

const KINDS: Record<
  VnaDriver,
  { create(settings: VnaSettings): Vna; emulate(probe: Probe, dialect?: VnaDialect, maxHz?: number): EmulatedDevice }
> = {
  litevna: { create: liteVna, emulate: (probe) => new LiteVnaEmulator('litevna', probe) },
  'nanovna-v2': { create: liteVna, emulate: (probe) => new LiteVnaEmulator('nanovna-v2', probe) },
  'nanovna-h': { create: nanoVnaH, emulate: (probe) => new NanoVnaHEmulator(probe) },
  scpi: { create: scpiVna, emulate: scpiVnaEmulator },
};

/** Opens nothing: that is left to `connect`. */
export function createVna(driver: VnaDriver, settings: VnaSettings): Vna {
  return KINDS[driver].create(settings);
}

/** The analyser's firmware, for `serveDevice`. */
export function analyserDevice(driver: VnaDriver, probe: Probe, dialect?: VnaDialect, maxHz?: number): EmulatedDevice {
  return KINDS[driver].emulate(probe, dialect, maxHz);
}
