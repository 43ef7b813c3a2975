import { isAbsolute } from 'node:path';
import { analyserDevice } from '../../../hal/analysers/analysers.js';
import type { Load } from '../../../hal/bias-source.js';
import { type Emulator, type ServeOptions, serveDevice } from '../../../hal/emulation/emulator.js';
import { parseTcpAddress } from '../../../hal/link/tcp.js';
import { SimulatedArray } from '../../../hal/simulated/array.js';
import { TestPort } from '../../../hal/simulated/test-port.js';
import { EMULATED_DRIVERS, emulateSource } from '../../../hal/sources/emulators.js';
import { InputError } from '../../../sim/base/input-error.js';
import type { Rig } from '../../config/rig/rig.js';
import type { TraceFor } from '../../station/station-sources.js';

export interface BenchDevice {
  /** A source's name, or `analyser`. */
  readonly name: string;
  readonly driver: string;
  readonly emulator: Emulator;
  /** What each output that has been driven carries. */
  readonly terminalsV: ReadonlyMap<number, number>;
  /** `permit` is absent until a permit pin has risen. */
  readonly pins?: { readonly permit?: boolean };
}

/** A rig's instruments, each behind a port of its own, on one simulated array. */
export interface EmulatedBench {
  readonly devices: readonly BenchDevice[];
  readonly array: SimulatedArray;
  readonly testPort?: TestPort;
  close(): Promise<void>;
}

export interface BenchOptions extends Omit<ServeOptions, 'trace'> {
  readonly trace?: TraceFor;
  /** Whether bias boards run their built sketch. */
  readonly firmware?: boolean;
}

/** The rig's own port where an emulator can stand there, so that the same file serves both ends. */
function placeAt(port = ''): ServeOptions {
  const address = parseTcpAddress(port);
  if (address) return { on: 'tcp', tcpPort: ['127.0.0.1', 'localhost'].includes(address.host) ? address.port : 0 };
  const isPath = isAbsolute(port) || port.startsWith('.');
  return isPath && !port.startsWith('/dev/') ? { on: 'pty', linkPath: port } : {};
}

function metered(load: Load, terminalsV: Map<number, number>): Load {
  return {
    ...load,
    drive(output, volts) {
      terminalsV.set(output, volts);
      load.drive(output, volts);
    },
  };
}

/** Serves every instrument of the rig that has an emulator. It opens none of the rig's ports as a client. */
export async function emulateBench(
  rig: Rig,
  { trace, firmware, ...serving }: BenchOptions = {},
): Promise<EmulatedBench> {
  const array = new SimulatedArray(rig);
  const devices: BenchDevice[] = [];
  const close = async (): Promise<void> => {
    await Promise.all(devices.map(({ emulator }) => emulator.close()));
  };
  const servingOf = (name: string, { port, baud }: { port?: string; baud?: number }): ServeOptions => ({
    ...placeAt(port),
    exactTime: true,
    ...serving,
    baud: serving.baud ?? baud,
    trace: trace?.(name),
  });
  const { analyser } = rig;
  let testPort: TestPort | undefined;
  try {
    for (const source of rig.sources.filter(({ driver }) => EMULATED_DRIVERS.includes(driver))) {
      const { name, driver, options } = source;
      const terminalsV = new Map<number, number>();
      const pins: { permit?: boolean } = {};
      const load = {
        ...metered(array.loadOf(name), terminalsV),
        permit: (permit: boolean) => Object.assign(pins, { permit }),
      };
      const emulator = await emulateSource({ driver, options, load, firmware, ...servingOf(name, source) });
      devices.push({ name, driver, emulator, terminalsV, pins });
    }
    if (analyser && analyser.driver !== 'simulated' && analyser.driver !== 'files') {
      testPort = new TestPort(array, analyser);
      const emulator = await serveDevice(
        analyserDevice(analyser.driver, testPort, analyser.dialect, analyser.maxHz),
        servingOf('analyser', analyser),
      );
      devices.push({ name: 'analyser', driver: analyser.driver, emulator, terminalsV: new Map() });
    }
    if (devices.length === 0) throw new InputError(`${rig.where([])}: no instrument of this rig has an emulator.`);
  } catch (error) {
    await close();
    throw error;
  }
  return { devices, array, testPort, close };
}
