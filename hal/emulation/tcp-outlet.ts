import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { InputError, messageOf } from '../../sim/input-error.js';
import type { Cable } from './cable.js';
import type { Outlet } from './outlet.js';

/** A loopback port; 0 picks a free one. It serves one host at a time, and turns a second away. */
export function tcpOutlet(cable: Cable, wantedPort = 0): Outlet {
  let port = wantedPort;
  let host: Socket | undefined;
  const server = createServer({ noDelay: true }, (socket) => {
    socket.on('error', () => {});
    // A host that hangs up and calls again at once must not be turned away for its own old connection.
    setImmediate(() => (host?.readable || !server.listening ? socket.destroy() : serve(socket)));
  });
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
