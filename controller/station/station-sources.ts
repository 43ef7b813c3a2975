import type { BiasSource, WireTrace } from '../../hal/bias-source.js';
import type { Emulator } from '../../hal/emulation/emulator.js';
import { SimulatedArray } from '../../hal/simulated/array.js';
import { type SimulatedOptions, SimulatedSource } from '../../hal/simulated/source.js';
import { neededRange } from '../config/rig/rehearsal.js';
import { backendOf, EMULATOR_PORT, type Rig, type RigSource, SIMULATED_DRIVER } from '../config/rig/rig.js';

/** What stands in for hardware. Only tests and emulated instruments may look into it; the controller never does. */
export interface Simulation {
  readonly array: SimulatedArray;
  /** By source name. */
  readonly emulators: ReadonlyMap<string, Emulator>;
}

export interface RigSources {
  /** By name, not yet connected. */
  readonly sources: ReadonlyMap<string, BiasSource>;
  /** Absent as soon as any source may be real. */
  readonly simulation?: Simulation;
  /** Ends the emulators, and lets other processes have the ports. */
  close(): Promise<void>;
}

/** Gives the wire trace for the instrument of that name. */
export type TraceFor = (name: string) => WireTrace;

/** Makes a rig's sources, and starts an emulator for each one whose port is `emulator`. */
export async function createSources(rig: Rig, trace?: TraceFor): Promise<RigSources> {
  const array = new SimulatedArray(rig);
  const emulators = new Map<string, Emulator>();
  const locks = new AbortController();
  const close = async (): Promise<void> => {
    locks.abort();
    await Promise.all([...emulators.values()].map((emulator) => emulator.close()));
  };

  const create = async (source: RigSource): Promise<BiasSource> => {
    const { name, driver, maker, options, baud, timeoutMs } = source;
    if (driver === SIMULATED_DRIVER) return new SimulatedSource(options as SimulatedOptions, array.loadOf(name));
    if (source.port === EMULATOR_PORT) {
      const { emulateSource } = await import('../../hal/sources/emulators.js');
      const { standInOptions } = await import('../../hal/sources/stand-ins.js');
      const box = rig.rehearses === 'hardware' ? standInOptions(driver, options, neededRange(rig, name)) : options;
      emulators.set(name, await emulateSource({ driver, options: box, baud, load: array.loadOf(name) }));
    }
    const port = emulators.get(name)?.port ?? source.port;
    return maker.create({ name, port, baud, timeoutMs, trace: trace?.(name), lockUntil: locks.signal }, options);
  };

  try {
    const sources = new Map<string, BiasSource>();
    for (const source of rig.sources) sources.set(source.name, await create(source));
    return { sources, simulation: backendOf(rig) === 'hardware' ? undefined : { array, emulators }, close };
  } catch (error) {
    await close();
    throw error;
  }
}
