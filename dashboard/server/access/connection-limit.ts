import type { Server, Socket } from 'node:net';

/**
 * Bounds a server's connections by dropping the oldest, not by refusing the newest, which might be carrying a stop.
 * @returns A function that takes a connection out of the count, for streams, which have a limit of their own.
 */
export function limitConnections(server: Server, most: number): (socket: Socket) => void {
  const open = new Set<Socket>();
  server.on('connection', (socket) => {
    open.add(socket);
    socket.once('close', () => open.delete(socket));
    if (open.size <= most) return;
    const [oldest] = open;
    open.delete(oldest);
    oldest.destroy();
  });
  return (socket) => open.delete(socket);
}
