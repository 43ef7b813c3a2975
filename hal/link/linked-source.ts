import {
  type BiasSource,
  type Failsafe,
  type Levels,
  maxVOf,
  type SourceInfo,
  type SourceSettings,
} from '../bias-source.js';
import { DeviceError } from '../device-error.js';
import { Link } from './link.js';
import { TcpLock } from './tcp-lock.js';
import { quoteBytes } from './trace.js';
import type { LinkSettings } from './transport.js';
import type { Wire } from './wire.js';

/** How to talk to one identified device. It lasts as long as the connection, and may keep state about it. */
export interface Dialogue {
  readonly info: SourceInfo;
  quantise(volts: number): number;
  /** Every output exists and every level is in range. */
  write(wire: Wire, levels: Levels, watchful?: boolean): Promise<void>;
  read(wire: Wire, outputs: readonly number[]): Promise<Levels>;
  check(wire: Wire): Promise<void>;
}

/** What `linkedSource` must know to talk to one kind of bias source. */
export interface SourceProtocol {
  /** Unless the rig gives one. */
  readonly baud: number;
  readonly rtscts?: boolean;
  readonly dtr?: LinkSettings['dtr'];
  /** Text that the device's identity must contain, in any case. */
  readonly identity?: string;
  /** Asks who is there, and sends nothing that moves an output. */
  identify(wire: Wire): Promise<Dialogue>;
  /** For a device that has one. `run` queues a job with the source's other calls. */
  failsafe?(run: (job: (wire: Wire) => Promise<void>) => Promise<void>): Failsafe;
}

/** `count` output numbers, from `first` up. */
export function numberOutputs(first: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first + index);
}

/** `output 2`, or `outputs 1, 2`. */
export function nameOutputs(outputs: readonly number[]): string {
  return `output${outputs.length > 1 ? 's' : ''} ${outputs.join(', ')}`;
}

/** Some firmware acknowledges an output that does not exist, and reads text such as NaN as 0. */
function checkOutputs({ outputs, identity }: SourceInfo, wanted: Iterable<number>): void {
  for (const output of wanted) {
    if (!outputs.includes(output)) throw new DeviceError('rejected', `${identity} has no output ${output}.`);
  }
}

function checkLevels(info: SourceInfo, levels: Levels): void {
  checkOutputs(info, levels.keys());
  for (const [output, volts] of levels) {
    const maxV = maxVOf(info, output);
    if (volts >= info.minV && volts <= maxV) continue;
    throw new DeviceError('rejected', `Output ${output} gives ${info.minV} to ${maxV} V, not ${volts} V.`);
  }
}

/** A `BiasSource` on a serial or TCP port. The protocol supplies the bytes; order, deadlines and loss are handled here. */
export function linkedSource(settings: SourceSettings, protocol: SourceProtocol): BiasSource {
  const { rtscts, dtr } = protocol;
  const { lockUntil } = settings;
  const lock = new TcpLock();
  if (/^tcp:/i.test(settings.port)) lockUntil?.addEventListener('abort', () => lock.release(), { once: true });
  const link = new Link({ ...settings, baud: settings.baud ?? protocol.baud, rtscts, dtr, lock });
  let dialogue: Dialogue | undefined;
  const current = (): Dialogue => {
    if (dialogue) return dialogue;
    throw new DeviceError('disconnected', `${settings.port} has not been identified.`);
  };
  const identify = async (wire: Wire): Promise<SourceInfo> => {
    const found = await protocol.identify(wire);
    const { identity = '' } = protocol;
    if (!found.info.identity.toLowerCase().includes(identity.toLowerCase())) {
      const names = `${quoteBytes(found.info.identity)}, but the rig expects ${quoteBytes(identity)}`;
      throw new DeviceError('wrong-device', `${settings.port} is ${names}.`);
    }
    dialogue = found;
    return found.info;
  };
  return {
    connect: (onLost, signal) => link.connect(identify, onLost, signal),
    quantise: (volts) => current().quantise(volts),
    write: (levels, signal, watchful) =>
      link.run(async (wire) => {
        checkLevels(current().info, levels);
        if (levels.size > 0) await current().write(wire, levels, watchful);
      }, signal),
    read: (outputs, signal) =>
      link.run(async (wire) => {
        checkOutputs(current().info, outputs);
        return outputs.length > 0 ? current().read(wire, outputs) : new Map();
      }, signal),
    check: (signal) => link.run((wire) => current().check(wire), signal),
    failsafe: protocol.failsafe?.((job) => link.run(job)),
    async close() {
      const closed = link.close();
      // The socket is destroyed by now, and a `connect` that follows at once must keep the lock that it takes.
      if (!lockUntil || lockUntil.aborted) lock.release();
      await closed;
    },
  };
}
