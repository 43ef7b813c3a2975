import { DeviceError } from '../device-error.js';
import { memoryPorts } from '../link/memory.js';
import type { Transport, TransportEvents } from '../link/transport.js';
import type { Cable } from './cable.js';
import type { Outlet } from './outlet.js';

let portCount = 0;

/** A port inside this process. Like a serial port it has one owner, and the device does not see it open or close. */
export function memoryOutlet(cable: Cable): Outlet {
  const address = `memory://${++portCount}`;
  let host: TransportEvents | undefined;
  const attach = (next?: TransportEvents): void => {
    host = next;
    cable.toHost = next?.onData;
  };
  const accept = (events: TransportEvents): Transport => {
    if (host) throw new DeviceError('locked', `${address} is in use by another program.`);
    attach(events);
    return {
      async write(bytes) {
        if (host === events) cable.fromHost(bytes);
      },
      async close() {
        if (host === events) attach();
      },
    };
  };
  return {
    async plug() {
      memoryPorts.set(address, accept);
      return address;
    },
    async unplug() {
      const dropped = host;
      memoryPorts.delete(address);
      attach();
      dropped?.onLost(new DeviceError('disconnected', `${address} was disconnected.`));
    },
  };
}
