import { connect } from 'node:net';
import { DeviceError } from '../device-error.js';
import type { LinkSettings, Transport, TransportEvents } from './transport.js';

const CONNECT_TIMEOUT_MS = 3000;

/** Host and port of `tcp://HOST:PORT`; undefined if it is malformed. */
export function parseTcpAddress(address: string): { host: string; port: number } | undefined {
  const match = /^tcp:\/\/(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})\/?$/i.exec(address);
  const port = Number(match?.[3]);
  return match && port >= 1 && port <= 65535 ? { host: match[1] ?? match[2], port } : undefined;
}

export async function openTcp({ port: address, lock }: LinkSettings, events: TransportEvents): Promise<Transport> {
  const target = parseTcpAddress(address);
  if (!target) throw new DeviceError('not-found', `${address} is not of the form tcp://HOST:PORT.`);
  // First, because some instruments drop their client for a new one.
  await lock?.take(target.host, target.port, address);
  const socket = connect({ ...target, noDelay: true });
  let timer: NodeJS.Timeout | undefined;
  try {
    await new Promise((resolve, reject) => {
      timer = setTimeout(() => reject({ code: 'ETIMEDOUT' }), CONNECT_TIMEOUT_MS);
      socket.once('connect', resolve).on('error', reject);
    });
  } catch (error) {
    socket.destroy();
    throw new DeviceError('not-found', `Nothing answers at ${address} (${(error as NodeJS.ErrnoException).code}).`);
  } finally {
    clearTimeout(timer);
  }
  socket.on('data', events.onData);
  socket.on('close', () => events.onLost(new DeviceError('disconnected', `${address} closed the connection.`)));
  return {
    write: (bytes) => new Promise((resolve) => socket.write(bytes, (error) => error || resolve())),
    async close(discard) {
      // After an orderly close the system would go on resending unacknowledged commands; a reset drops them.
      if (discard && !socket.destroyed) socket.resetAndDestroy();
      else socket.destroy();
    },
  };
}
