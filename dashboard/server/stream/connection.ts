import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { InputError, quote } from '../../../sim/base/input-error.js';
import type { Caller, Gate } from '../access/gate.js';
import type { CommandArbiter } from '../control/command-arbiter.js';
import { failureOf } from '../protocol/http-error.js';
import type { MessageId, ResultMessage } from '../protocol/messages.js';
import { parseJsonObject } from '../protocol/request-body.js';
import { encode } from './frame.js';
import type { Hub } from './hub.js';

export const MAX_MESSAGE_BYTES = 16 * 1024;

export interface StreamServices {
  readonly hub: Hub;
  readonly arbiter: CommandArbiter;
  readonly gate: Gate;
}

async function carryOut(text: string, caller: Caller, { arbiter, gate }: StreamServices): Promise<ResultMessage> {
  let id: MessageId = null;
  try {
    const message = parseJsonObject(text);
    const { type } = message;
    if (typeof message.id === 'string' || typeof message.id === 'number') id = message.id;
    gate.require(caller, type === 'stop' || type === 'park' ? type : 'operator');
    if (type === 'scan') return { type: 'result', id, ok: true, plan: await arbiter.scan(caller, message) };
    if (type === 'park' || type === 'stop' || type === 'reset') {
      return { type: 'result', id, ok: true, state: await arbiter[type](caller) };
    }
    throw new InputError(`type must be scan, park, stop or reset; got ${quote(type)}.`, 'bad_message');
  } catch (error) {
    return { type: 'result', id, ok: false, error: failureOf(error).error };
  }
}

/** Serves one client of the stream: snapshots go out, and every message gets exactly one result. */
export function serveStream(webSocket: WebSocket, socket: Socket, caller: Caller, services: StreamServices): void {
  const { hub, arbiter } = services;
  let backlogAtCork = 0;
  const viewer = hub.join({
    // What a cork gathers is not waiting for the client.
    get bufferedAmount() {
      return socket.writableCorked ? backlogAtCork : webSocket.bufferedAmount;
    },
    send: (data, options) => webSocket.send(data, options),
    terminate: () => webSocket.terminate(),
  });
  const depart = arbiter.lease.attend(caller.name);
  socket.setKeepAlive(true, 10_000);
  webSocket.on('message', async (data) => {
    const result = await carryOut(data.toString(), caller, services);
    // The states that led to the result go out first, in one system call.
    backlogAtCork = webSocket.bufferedAmount;
    socket.cork();
    hub.brief(viewer);
    socket.uncork();
    viewer.send(encode(result));
  });
  webSocket.once('close', () => {
    hub.leave(viewer);
    depart();
  });
}
