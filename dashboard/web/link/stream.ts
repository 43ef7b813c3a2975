import type { Plan } from '../../../controller/planning/plan.js';
import { StreamClient } from '../../client/stream-client.js';
import type { ClientMessage } from '../../server/protocol/messages.js';
import { reword, server } from './api.js';
import { applySnapshot, beginConnection, updateLive } from './live.js';

const stream = new StreamClient(server, {
  onConnect: beginConnection,
  onSnapshot: applySnapshot,
  onPermit: (transmitPermit) => updateLive({ transmitPermit }),
  onStatus: (status) => updateLive({ link: status === 'closed' ? 'lost' : status }),
});

/** Connects, and keeps reconnecting until the server asks for a token that this tab does not have. */
export async function connect(): Promise<void> {
  await stream.connect();
}

export function send(command: ClientMessage): Promise<Plan | undefined> {
  return stream.send(command).catch(reword);
}
