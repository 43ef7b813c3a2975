import type { BiasDriver } from '../../../hal/bias-source.js';
import type { SimulationSettings } from '../../../hal/simulated/settings.js';
import type { ArrayGeometry } from '../../../sim/beam/pattern.js';
import type { Design } from '../../../sim/model/design.js';
import type { Mounting } from '../../../sim/scan/coordinates.js';
import type { KeyPath } from '../files/document.js';
import type { AnalyserSettings } from './analyser-settings.js';
import type { RigBeamformer } from './beamformer.js';
import type { Channel } from './channel.js';
import type { TurntableSettings } from './turntable-settings.js';

/** As an instrument's `port`: start its emulator, wired to the simulated array. */
export const EMULATOR_PORT = 'emulator';

export const SIMULATED_DRIVER = 'simulated';

/** One bias source of a rig. */
export interface RigSource {
  readonly name: string;
  readonly driver: string;
  /** The driver of that name, and its own keys as it parsed them. */
  readonly maker: BiasDriver;
  readonly options: unknown;
  /** Empty for the simulated driver. */
  readonly port: string;
  readonly baud?: number;
  readonly timeoutMs?: number;
}

/** A rig's rates and waits. */
export interface RigTiming {
  /** Slew limit across one diode after a stop or a fault, where that is faster than a channel's own. */
  readonly stopSlewVPerS?: number;
  /** Wait between withdrawing the permit and the first set command. A stop or a fault does not wait. */
  readonly permitLeadMs?: number;
  /** Least time between two steps of a ramp. A step is at most the slew limit times this. */
  readonly stepMs: number;
  /** Wait between the last write and the read-back that confirms it. */
  readonly settleMs: number;
  /** Wait between checks of a bias at rest. */
  readonly heartbeatMs: number;
  /** First and longest wait before reconnecting; it doubles after each failure. */
  readonly reconnectMs: number;
  readonly reconnectMaxMs: number;
}

/** One bench, checked. */
export interface Rig {
  /** Calibrations are kept under this name. */
  readonly name: string;
  /** With each group's range narrowed to what the rig's channels may give it. */
  readonly design: Design;
  readonly sources: readonly RigSource[];
  readonly channels: readonly Channel[];
  readonly timing: RigTiming;
  /** The permit is withheld from a plan whose predicted VSWR passes this. */
  readonly permitMaxVswr?: number;
  /** Whether an emergency stop stays latched across a restart. */
  readonly keepStop?: boolean;
  /** Whether a scan resumes without a reset once a lost link is back. */
  readonly autoResume: boolean;
  readonly array: ArrayGeometry;
  readonly mounting: Mounting;
  readonly analyser?: AnalyserSettings;
  readonly beamformer?: RigBeamformer;
  readonly turntable?: TurntableSettings;
  readonly simulation: SimulationSettings;
  /** In a rehearsal, what the rig's own file would drive. */
  readonly rehearses?: Backend;
  /** `file:line` of a key. */
  where(path: KeyPath): string;
}

/** Whether a source or an analyser is wired to the simulated array, directly or through an emulator that the station starts. */
export function isVirtual({ driver, port }: RigSource | AnalyserSettings): boolean {
  return driver === SIMULATED_DRIVER || port === EMULATOR_PORT;
}

export function backendOf({ sources }: Rig): Backend {
  if (!sources.every(isVirtual)) return 'hardware';
  return sources.some(({ port }) => port === EMULATOR_PORT) ? 'emulated' : 'simulated';
}

/** Whether the rig is a real bench or a rehearsal of one. It then has only the instruments that its file names. */
export function standsForHardware(rig: Rig): boolean {
  return (rig.rehearses ?? backendOf(rig)) === 'hardware';
}

/** What the bias goes to. `hardware` is anything behind a port that this process did not start an emulator for. */
export type Backend = 'simulated' | 'emulated' | 'hardware';

/** What merely opening this source's port may do to its outputs. Show it before connecting. */
export function openingCaution({ maker, options, port }: RigSource): string | undefined {
  const caution = port === EMULATOR_PORT ? undefined : maker.openingCaution?.(options);
  return caution && `Opening ${port} ${caution}`;
}
