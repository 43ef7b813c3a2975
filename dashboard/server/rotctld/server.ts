import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import type { Caller } from '../access/gate.js';
import { CommandParser } from './parser.js';
import { type RotatorSettings, replyTo } from './rotator.js';
import { Tracker } from './tracker.js';

const MAX_ROTATOR_CLIENTS = 16;
const MAX_WORD_LENGTH = 256;

/** Any web page can make a browser POST to this port, with commands in the path or the body. */
const HTTP_REQUEST = /^(?:GET|HEAD|POST|PUT|DELETE|OPTIONS|PATCH|CONNECT) /;
/** Nor is a TLS handshake, or any other binary protocol, to be searched for commands. */
const NOT_TEXT = /[^\t\n\r -\xff]/;

/** Commands are carried out in order, and reading waits for them, so a fast client cannot pile them up. */
async function converse(socket: Socket, settings: RotatorSettings): Promise<void> {
  const address = socket.remoteAddress;
  const caller: Caller = {
    name: `rotctld ${address}`,
    role: 'operator',
    hasToken: false,
    account: `rotctld ${address}`,
  };
  const parser = new CommandParser();
  for await (const text of socket.setEncoding('latin1')) {
    if (HTTP_REQUEST.test(text) || NOT_TEXT.test(text)) return;
    for (const command of parser.feed(text)) {
      if (command.name === 'quit' || socket.destroyed) return;
      const reply = await replyTo(command, caller, settings);
      await new Promise((resolve) => socket.write(reply, 'latin1', () => setImmediate(resolve)));
    }
    if (parser.unfinishedLength > MAX_WORD_LENGTH) return;
  }
}

/** Lets Hamlib clients steer the array as if it were a rotator. */
export async function startRotctld(
  host: string,
  port: number,
  { arbiter, gate, asTracker }: Omit<RotatorSettings, 'tracker'> & { readonly asTracker: boolean },
): Promise<{ port: number; close(): Promise<void> }> {
  const sockets = new Set<Socket>();
  // Half-open, so that `echo p | nc` still gets its reply.
  const server = createServer({ allowHalfOpen: true, noDelay: true, keepAlive: true }, (socket) => {
    const end = (): void => {
      sockets.delete(socket.destroy());
    };
    sockets.add(socket.on('error', end));
    converse(socket, { arbiter, gate, tracker }).then(end, end);
  });
  server.maxConnections = MAX_ROTATOR_CLIENTS;
  await once(server.listen(port, host), 'listening');
  const tracker = asTracker ? new Tracker(arbiter) : undefined;
  return {
    port: (server.address() as AddressInfo).port,
    close: async () => {
      tracker?.close();
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
