import type { Plan } from '../../controller/planning/plan.js';
import type {
  ClientMessage,
  MessageId,
  ResultMessage,
  ServerMessage,
  Session,
  Snapshot,
} from '../server/protocol/messages.js';
import { type ApiClient, ApiError } from './api-client.js';
import { PermitWatch } from './permit.js';

/** Three missed heartbeats. */
const LOST_AFTER_MS = 1500;
const HANG_UP_AFTER_MS = 5000;
const RETRY_MS = 1000;

/** Unless it is `live`, nothing that the stream said is known to be true now. */
export type StreamStatus = 'connecting' | 'live' | 'lost' | 'needs-token' | 'closed';

/** The part of a WebSocket that is used. A browser's fits, as does that of the `ws` package. */
export interface StreamSocket {
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close' | 'error', listener: () => void): void;
  send(text: string): void;
  close(): void;
}

/** What to call as the stream speaks. */
export interface StreamOptions {
  /** The place to key and unkey a transmitter. The permit also drops when the server goes silent or the stream closes. */
  onPermit?(transmitPermit: boolean): void;
  onSnapshot?(snapshot: Snapshot): void;
  onStatus?(status: StreamStatus): void;
  /** Before the first snapshot of each connection. */
  onConnect?(session: Session): void;
  /** Needed where there is no global one, as in Node 20: give that of the `ws` package. */
  readonly WebSocket?: new (
    url: string,
  ) => StreamSocket;
}

/** Follows the stream of a running `tcda serve`, reconnects by itself, and keeps to the permit's lifetime. */
export class StreamClient {
  readonly #waiters = new Map<MessageId, (outcome: Plan | ApiError | undefined) => void>();
  readonly #permit = new PermitWatch((transmitPermit) => this.options.onPermit?.(transmitPermit));
  readonly #Socket: new (
    url: string,
  ) => StreamSocket;
  #socket: StreamSocket | undefined;
  #status: StreamStatus = 'connecting';
  #timers: ReturnType<typeof setTimeout>[] = [];
  #onFirstStatus: (() => void)[] = [];
  #lastId = 0;

  constructor(
    private readonly api: ApiClient,
    private readonly options: StreamOptions = {},
  ) {
    const Socket = options.WebSocket ?? (globalThis as StreamOptions).WebSocket;
    if (!Socket) throw new TypeError('There is no global WebSocket. Give that of the ws package as "WebSocket".');
    this.#Socket = Socket;
  }

  get status(): StreamStatus {
    return this.#status;
  }

  /** Right at the moment of asking, even before a late timer has run. */
  get transmitPermit(): boolean {
    return this.#permit.transmitPermit;
  }

  /**
   * Resolves with the status after the first attempt. Attempts go on until `close`, or until the server asks for a
   * token that the client does not have.
   */
  async connect(): Promise<StreamStatus> {
    if (this.#status === 'closed' || this.#socket) return this.#status;
    const attempted = new Promise<void>((resolve) => this.#onFirstStatus.push(resolve));
    const session = await this.api
      .request('session', { timeoutMs: HANG_UP_AFTER_MS })
      .then((response) => response.json() as Promise<Session>)
      .catch(() => undefined);
    if (this.status === 'closed' || this.#socket) return this.#status;
    if (!session) this.#hangUp();
    else if (session.role === null) this.#report('needs-token');
    else this.#open(session);
    await attempted;
    return this.#status;
  }

  /** Sends a command now or not at all: there is no queue that could move the array after a reconnection. */
  send(command: ClientMessage): Promise<Plan | undefined> {
    return new Promise((resolve, reject) => {
      if (!this.#socket || this.#status !== 'live') {
        throw new ApiError('unreachable', 'There is no connection, so nothing was sent.');
      }
      this.#waiters.set(++this.#lastId, (outcome) =>
        outcome instanceof ApiError ? reject(outcome) : resolve(outcome),
      );
      this.#socket.send(JSON.stringify({ ...command, id: this.#lastId }));
    });
  }

  /** Drops the permit and ends the stream for good. The array stays as it is. */
  close(): void {
    this.#hangUp('closed');
  }

  #open(session: Session): void {
    const { name, token } = this.api.options;
    const query = new URLSearchParams({ ...(name && { client: name }), ...(token && { token }) });
    const socket = new this.#Socket(`${this.api.root.replace('http', 'ws')}stream?${query}`);
    this.#socket = socket;
    let greeted = false;
    for (const type of ['close', 'error'] as const) {
      socket.addEventListener(type, () => socket === this.#socket && this.#hangUp());
    }
    socket.addEventListener('message', ({ data }) => {
      const message: ServerMessage = JSON.parse(String(data));
      // What an earlier connection said, its permit above all, must not pass for live.
      if (socket !== this.#socket || (!greeted && message.type !== 'state')) return;
      this.#watchForSilence();
      if (!greeted) this.options.onConnect?.(session);
      greeted = true;
      this.#permit.hear(message);
      if (message.type === 'result') this.#settle(message);
      else if (message.type !== 'heartbeat') this.options.onSnapshot?.(message);
      if (socket === this.#socket) this.#report('live');
    });
    this.#replaceTimers(setTimeout(() => this.#hangUp(), HANG_UP_AFTER_MS));
  }

  /** A pulled cable or a frozen server closes nothing, so silence itself counts as a loss. */
  #watchForSilence(): void {
    this.#replaceTimers(
      setTimeout(() => this.#report('lost'), LOST_AFTER_MS),
      setTimeout(() => this.#hangUp(), HANG_UP_AFTER_MS),
    );
  }

  #settle(result: ResultMessage): void {
    this.#waiters.get(result.id)?.(result.ok ? result.plan : new ApiError(result.error.code, result.error.message));
    this.#waiters.delete(result.id);
  }

  #hangUp(status: 'lost' | 'closed' = 'lost'): void {
    const socket = this.#socket;
    this.#socket = undefined;
    socket?.close();
    this.#replaceTimers(...(status === 'lost' ? [setTimeout(() => this.connect(), RETRY_MS)] : []));
    for (const settle of this.#waiters.values()) {
      settle(new ApiError('unreachable', 'The connection was lost before the answer. Nothing is sent again.'));
    }
    this.#waiters.clear();
    this.#permit.drop();
    this.#report(status);
  }

  #report(status: StreamStatus): void {
    for (const resolve of this.#onFirstStatus.splice(0)) resolve();
    if (status === this.#status || this.#status === 'closed') return;
    this.#status = status;
    this.options.onStatus?.(status);
  }

  #replaceTimers(...next: ReturnType<typeof setTimeout>[]): void {
    for (const timer of this.#timers) clearTimeout(timer);
    this.#timers = next;
  }
}
