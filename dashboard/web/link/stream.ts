import type { Plan } from '../../../controller/planning/plan.js';
import { PermitWatch } from '../../client/permit.js';
import type {
  ClientMessage,
  MessageId,
  ResultMessage,
  ServerMessage,
  Session,
} from '../../server/protocol/messages.js';
import { ApiError, api, apiUrl, refusalOf } from './api.js';
import { clientName, storedToken } from './identity.js';
import { applySnapshot, beginConnection, live, updateLive } from './live.js';

/** Three missed heartbeats. */
const GREY_AFTER_MS = 1500;
const HANG_UP_AFTER_MS = 5000;
const RETRY_MS = 1000;

interface Waiter {
  resolve(plan: Plan | undefined): void;
  reject(error: ApiError): void;
}

const waiters = new Map<MessageId, Waiter>();
const permit = new PermitWatch((transmitPermit) => updateLive({ transmitPermit }));
let socket: WebSocket | undefined;
let timers: ReturnType<typeof setTimeout>[] = [];
let lastId = 0;

function replaceTimers(...next: typeof timers): void {
  timers.forEach(clearTimeout);
  timers = next;
}

/** A pulled cable or a frozen server closes nothing, so silence itself counts as a loss. */
function watchForSilence(): void {
  replaceTimers(
    setTimeout(() => updateLive({ link: 'lost' }), GREY_AFTER_MS),
    setTimeout(hangUp, HANG_UP_AFTER_MS),
  );
}

function hangUp(): void {
  if (socket) {
    socket.onmessage = null;
    socket.onclose = null;
    socket.close();
    socket = undefined;
  }
  for (const waiter of waiters.values()) {
    waiter.reject(new ApiError('unreachable', 'The connection was lost before the answer. Nothing is sent again.'));
  }
  waiters.clear();
  permit.drop();
  updateLive({ link: 'lost' });
  replaceTimers(setTimeout(connect, RETRY_MS));
}

function settle(result: ResultMessage): void {
  const waiter = waiters.get(result.id);
  waiters.delete(result.id);
  if (result.ok) waiter?.resolve(result.plan);
  else waiter?.reject(refusalOf(result.error));
}

function openSocket(session: Session): void {
  const url = apiUrl('stream');
  const token = storedToken();
  url.protocol = url.protocol.replace('http', 'ws');
  url.search = String(new URLSearchParams({ client: clientName(), ...(token === null ? {} : { token }) }));
  let greeted = false;
  socket = new WebSocket(url);
  socket.onclose = hangUp;
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    const message: ServerMessage = JSON.parse(data);
    // What an earlier connection said, its permit above all, must not pass for live.
    if (!greeted && message.type !== 'state') return;
    if (!greeted) beginConnection(session);
    greeted = true;
    permit.hear(message);
    if (message.type === 'result') settle(message);
    else if (message.type !== 'heartbeat') applySnapshot(message);
    if (live.get().link !== 'live') updateLive({ link: 'live' });
    watchForSilence();
  };
  replaceTimers(setTimeout(hangUp, HANG_UP_AFTER_MS));
}

/** Connects, and keeps reconnecting until the server asks for a token that this tab does not have. */
export async function connect(): Promise<void> {
  const session = await api<Session>('session', { timeoutMs: HANG_UP_AFTER_MS }).catch(() => undefined);
  if (!session) hangUp();
  else if (session.role === null) updateLive({ link: 'needs-token' });
  else if (!socket) openSocket(session);
}

/** Sends a command now or not at all: there is no queue that could move the array after a reconnection. */
export function send(command: ClientMessage): Promise<Plan | undefined> {
  return new Promise((resolve, reject) => {
    if (!socket || live.get().link !== 'live') {
      throw new ApiError('unreachable', 'There is no connection, so nothing was sent.');
    }
    waiters.set(++lastId, { resolve, reject });
    socket.send(JSON.stringify({ ...command, id: lastId }));
  });
}
