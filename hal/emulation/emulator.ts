import { InputError, quote } from '../../sim/base/input-error.js';
import type { DevicePort } from './cable.js';
import { Cable, type CableOptions } from './cable.js';
import type { EmulatedDevice } from './device.js';
import {
  checkFaultOptions,
  FAULT_NAMES,
  type FaultName,
  type FaultOptions,
  isOutputFault,
  type OutputFault,
} from './faults.js';
import { MemoryPort } from './memory-port.js';
import { hasSocat, ptyPort } from './pty-port.js';
import { tcpDevicePort } from './tcp-port.js';

/** Where an emulator's port appears. */
export interface ServeOptions extends CableOptions {
  /** Default: a pseudo-terminal where socat is installed, else a loopback port. */
  readonly on?: 'pty' | 'tcp' | 'memory';
  /** For `pty`: where the port appears. Default: in the temporary folder. */
  readonly linkPath?: string;
  /** For `tcp`. Default: a free port. */
  readonly tcpPort?: number;
}

/** A device's wire protocol, served on a port. */
export interface Emulator {
  /** As a rig file would name it. */
  readonly port: string;
  /** Resolves once the fault is in force. Rejects with an `InputError` if this device cannot have it. */
  inject(fault: FaultName, options?: FaultOptions): Promise<void>;
  close(): Promise<void>;
}

function portFor(cable: Cable, { on = hasSocat() ? 'pty' : 'tcp', linkPath, tcpPort }: ServeOptions): DevicePort {
  if (on === 'memory') return new MemoryPort(cable);
  return on === 'pty' ? ptyPort(cable, linkPath) : tcpDevicePort(cable, tcpPort);
}

const memoryDevicePorts = new WeakMap<Emulator, MemoryPort>();

export async function serveDevice(device: EmulatedDevice, options: ServeOptions = {}): Promise<Emulator> {
  const cable = new Cable(device, options);
  const devicePort = portFor(cable, options);
  const port = await devicePort.plug().catch((error: unknown) => {
    device.close?.();
    throw error;
  });
  let state: 'plugged' | 'unplugged' | 'closed' = 'plugged';

  const unplug = async (next: 'unplugged' | 'closed'): Promise<void> => {
    if (state === 'plugged') await devicePort.unplug();
    cable.cut();
    if (state !== 'closed') state = next;
  };
  const replug = async (): Promise<void> => {
    if (state !== 'unplugged') return;
    await devicePort.plug();
    state = 'plugged';
  };
  const actions: Record<Exclude<FaultName, OutputFault>, (options: FaultOptions) => unknown> = {
    unplug: () => unplug('unplugged'),
    replug,
    silence: () => Object.assign(cable.faults, { silence: true }),
    garbage: () => Object.assign(cable.faults, { garbage: true }),
    split: () => Object.assign(cable.faults, { split: true }),
    late: ({ delayMs = 3000 }) => Object.assign(cable.faults, { lateMs: delayMs }),
    repeat: () => Object.assign(cable.faults, { repeat: true }),
    reset: () => {
      cable.cut();
      device.reset();
    },
    interlock: () => {
      if (!device.openInterlock) throw new InputError('This device has no interlock.');
      device.openInterlock();
    },
    clear: () => {
      cable.faults = {};
      device.recover?.();
      return replug();
    },
  };

  let queue: Promise<unknown> = Promise.resolve();
  const inTurn = async (action: () => unknown): Promise<void> => {
    const done = queue.then(action);
    queue = done.catch(() => {});
    await done;
  };
  const emulator: Emulator = {
    port,
    inject: (fault, faultOptions = {}) =>
      inTurn(() => {
        if (!FAULT_NAMES.includes(fault)) {
          throw new InputError(`There is no fault ${quote(fault)}. The faults are ${FAULT_NAMES.join(', ')}.`);
        }
        checkFaultOptions(faultOptions);
        if (!isOutputFault(fault)) return actions[fault](faultOptions);
        if (device.inject) return device.inject(fault, faultOptions, options.seed ?? 1);
        throw new InputError(`This device has no outputs, so it cannot have the fault "${fault}".`);
      }),
    close: () => inTurn(() => unplug('closed').finally(() => device.close?.())),
  };
  if (devicePort instanceof MemoryPort) memoryDevicePorts.set(emulator, devicePort);
  return emulator;
}

/**
 * Replugs two emulators in memory on each other's ports, which drops both connections. Each keeps its `port` property,
 * and its faults go with the device.
 */
export function swapPorts(a: Emulator, b: Emulator): void {
  const [first, second] = [memoryDevicePorts.get(a), memoryDevicePorts.get(b)];
  if (!first || !second) throw new InputError('Only emulators in memory can swap ports.');
  first.swapWith(second);
}
