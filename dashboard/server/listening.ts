import { once } from 'node:events';
import { createServer, isIPv6 } from 'node:net';
import { InputError } from '../../sim/base/input-error.js';
import type { Settings } from './options.js';

const REASONS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'the port is in use',
  EACCES: 'this user may not use that port',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'there is no such host',
};

/** For `catch`: says why a server could not listen. */
export function explainListening(host: string, port: number): (error: NodeJS.ErrnoException) => never {
  return (error) => {
    const reason = REASONS[error.code ?? ''] ?? error.message;
    throw new InputError(`Cannot listen on ${host}:${port}: ${reason}. Give another port or host.`, 'cannot_listen');
  };
}

/** Call it before opening a rig: a second server started by mistake would otherwise park the first one's array. */
export async function requireFreePorts({ host, port, rotctldHost, rotctldPort }: Settings): Promise<void> {
  for (const wanted of [
    { host, port },
    { host: rotctldHost, port: rotctldPort },
  ]) {
    if (!wanted.port) continue;
    const probe = createServer((socket) => socket.destroy()).listen(wanted);
    await once(probe, 'listening').catch(explainListening(wanted.host, wanted.port));
    await once(probe.close(), 'close');
  }
}

/** An address that reaches the server from this machine. */
export function urlOf(host: string, port: number): string {
  const reachable = { '0.0.0.0': '127.0.0.1', '::': '::1' }[host] ?? host;
  return `http://${isIPv6(reachable) ? `[${reachable}]` : reachable}:${port}`;
}
