import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, messageOf } from '../../sim/base/input-error.js';
import type { Cable, DevicePort } from './cable.js';

/** How long a caller waits for the host before it to hang up. Counted in looks, which a stalled process cannot skip. */
const HANG_UP_LOOKS = 20;
const LOOK_MS = 5;

/** A loopback port; 0 picks a free one. It serves one host at a time, and turns a second away. */
export function tcpDevicePort(cable: Cable, wantedPort = 0): DevicePort {
  let port = wantedPort;
  let host: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    void admit(socket);
  });
  // A host that hangs up and calls again at once must not be turned away for its own old connection.
  const admit = async (socket: Socket): Promise<void> => {
    for (let look = 0; look < HANG_UP_LOOKS && host?.readable && server.listening; look++) await sleep(LOOK_MS);
    if (host?.readable || !server.listening) socket.destroy();
    else serve(socket);
  };
  const serve = (socket: Socket): void => {
    host = socket;
    cable.toHost = (bytes) => socket.writable && socket.write(bytes);
    socket.on('data', (bytes) => cable.fromHost(bytes));
  };
  return {
    async plug() {
      await once(server.listen(port, '127.0.0.1'), 'listening').catch((error: unknown) => {
        throw new InputError(`Cannot listen on loopback port ${port} (${messageOf(error)}). Choose another.`);
      });
      port = (server.address() as AddressInfo).port;
      return `tcp://127.0.0.1:${port}`;
    },
    async unplug() {
      host?.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
