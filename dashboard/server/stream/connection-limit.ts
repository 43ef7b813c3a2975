import type { Server, Socket } from 'node:net';
import type { Caller } from '../access/gate.js';
import { HttpError } from '../protocol/http-error.js';
import { MAX_VIEWERS } from './hub.js';

/** Kept for whoever holds control, since without tokens everyone has the same role. */
const HOLDER_STREAMS = 8;

export interface Connections {
  /** Counts a connection with the operators', where no viewer's can push it out. */
  protect(socket: Socket): void;
  /** Takes a connection out of the count, for streams, which have a limit of their own. */
  exempt(socket: Socket): void;
}

/** Bounds a server's connections by dropping the oldest, not by refusing the newest, which might be carrying a stop. */
export function limitConnections(server: Server, most: number): Connections {
  const [others, operators] = [new Set<Socket>(), new Set<Socket>()];
  const exempt = (socket: Socket): void => {
    others.delete(socket);
    operators.delete(socket);
  };
  const count = (socket: Socket, open: Set<Socket>): void => {
    exempt(socket);
    if (socket.destroyed || open.add(socket).size <= most) return;
    const [oldest] = open;
    open.delete(oldest);
    oldest.destroy();
  };
  server.on('connection', (socket) => {
    socket.once('close', () => exempt(socket));
    count(socket, others);
  });
  return { protect: (socket) => count(socket, operators), exempt };
}

/** The open streams, counted apart for viewers, operators and the holder of control. */
export class StreamSlots {
  readonly #taken = { viewer: new Set<Socket>(), operator: new Set<Socket>(), holder: new Set<Socket>() };

  /** Takes a slot until the socket closes, or throws. */
  take(socket: Socket, { role }: Caller, holdsControl: boolean): void {
    const { viewer, operator, holder } = this.#taken;
    const ofRole = role === 'operator' ? operator : viewer;
    const isFull = ofRole.size >= MAX_VIEWERS;
    if (isFull && !(role === 'operator' && holdsControl && holder.size < HOLDER_STREAMS)) {
      const fix = role === 'operator' ? ' Take control to get one more.' : '';
      throw new HttpError(503, 'too_many_clients', `The stream takes ${MAX_VIEWERS} ${role}s at most.${fix}`);
    }
    if (socket.destroyed) return;
    const slots = (isFull ? holder : ofRole).add(socket);
    socket.once('close', () => slots.delete(socket));
  }
}
