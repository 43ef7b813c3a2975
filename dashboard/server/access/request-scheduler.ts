// Node reads up to 2 MiB from each connection at once, and answers every request or message in it before any timer or
// serial port is looked at. A flood would hold up a stop for seconds.
import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

/** Taken from a connection at a time: at most 20 requests or 85 messages. */
const SLICE_BYTES = 512;
/** Let through without waiting, in one turn of the event loop. */
const DIRECT_BYTES = 1024;
/** After working this long without a break, the queue rests as long. */
const SHIFT_MS = 2;
const MAX_REST_MS = 20;
/** A connection is not read while this many of its requests wait for earlier answers to go out. */
const MAX_PIPELINED = 16;
/** The time in which the work done for a connection is forgotten, by a factor of e. */
const MEMORY_MS = 2000;

/** One connection's input, between the operating system and the HTTP or WebSocket parser. */
class PacedSocket {
  readonly #requests: (() => void)[] = [];
  readonly #push: Socket['push'];
  #unread: Buffer | undefined;
  /** The end of input waits for the requests before it, which it would abort. */
  #isEndDue = false;
  #isWanted = false;
  #pipelined = 0;
  #steps = 0;
  #steppedAtMs = 0;

  constructor(
    private readonly socket: Socket,
    private readonly scheduler: RequestScheduler,
  ) {
    const read = socket._read.bind(socket);
    this.#push = socket.push.bind(socket);
    socket.push = (chunk: Buffer | null): boolean => this.#receive(chunk);
    socket._read = (size): void => {
      if (this.#unread) this.#want();
      else read(size);
    };
    // With a listener of its own, a socket's bytes no longer go straight to the HTTP parser.
    socket.on('data', () => {});
    // Nobody else listens while an upgrade waits its turn. A failed socket closes by itself.
    socket.on('error', () => {});
  }

  get hasWork(): boolean {
    if (this.socket.destroyed) return false;
    if (this.#requests.length > 0) return true;
    return this.#unread ? this.#isWanted && this.#pipelined < MAX_PIPELINED : this.#isEndDue && this.#pipelined === 0;
  }

  recentSteps(nowMs: number): number {
    return this.#steps * Math.exp((this.#steppedAtMs - nowMs) / MEMORY_MS);
  }

  defer(response: ServerResponse, handle: () => void): void {
    const enqueue = (): void => {
      this.#pipelined--;
      this.#requests.push(handle);
      this.scheduler.schedule(this);
    };
    this.#pipelined++;
    if (response.socket) enqueue();
    else response.once('socket', enqueue);
  }

  /** Handles one request, or else passes on one slice, or the end. */
  step(nowMs: number): void {
    this.#steps = this.recentSteps(nowMs) + 1;
    this.#steppedAtMs = nowMs;
    const [request, unread] = [this.#requests.shift(), this.#unread];
    if (request) request();
    else if (unread) {
      this.#isWanted = false;
      this.#unread = unread.length > SLICE_BYTES ? unread.subarray(SLICE_BYTES) : undefined;
      this.#push(unread.subarray(0, SLICE_BYTES));
    } else {
      this.#isEndDue = false;
      this.#push(null);
    }
  }

  #want(): void {
    this.#isWanted = true;
    this.scheduler.schedule(this);
  }

  /** False stops the socket from reading. */
  #receive(chunk: Buffer | null): boolean {
    if (chunk === null) this.#isEndDue = true;
    else if (this.#unread) this.#unread = Buffer.concat([this.#unread, chunk]);
    else if (this.#pipelined === 0 && this.scheduler.letsThrough(chunk.length)) return this.#push(chunk);
    else this.#unread = chunk;
    this.#want();
    return false;
  }
}

/**
 * Shares the main thread among a server's connections. A short message is handled at once. All else goes one small
 * step to a turn of the event loop, for half of the time at most, and the connection that has asked least goes first.
 */
export class RequestScheduler {
  readonly #sockets = new WeakMap<Socket, PacedSocket>();
  readonly #waiting = new Set<PacedSocket>();
  #directBytes = 0;
  #isWorking = false;

  /** Call it once the HTTP server has taken the connection. */
  add(socket: Socket): void {
    this.#sockets.set(socket, new PacedSocket(socket, this));
  }

  /** Calls `handle` in a step of its own, and not before its answer can go out, so that the answer is fresh. */
  defer(socket: Socket, response: ServerResponse, handle: () => void): void {
    const paced = this.#sockets.get(socket);
    if (paced) paced.defer(response, handle);
    else handle();
  }

  letsThrough(bytes: number): boolean {
    if (this.#directBytes + bytes > DIRECT_BYTES) return false;
    if (this.#directBytes === 0) setImmediate(this.#endTurn);
    this.#directBytes += bytes;
    return true;
  }

  schedule(paced: PacedSocket): void {
    this.#waiting.add(paced);
    if (this.#isWorking) return;
    this.#isWorking = true;
    setImmediate(this.#work);
  }

  readonly #endTurn = (): void => {
    this.#directBytes = 0;
  };

  readonly #work = (shiftStartMs = performance.now()): void => {
    const nowMs = performance.now();
    if (nowMs - shiftStartMs >= SHIFT_MS) {
      setTimeout(this.#work, Math.min(nowMs - shiftStartMs, MAX_REST_MS));
      return;
    }
    let next: PacedSocket | undefined;
    for (const paced of this.#waiting) {
      if (!paced.hasWork) this.#waiting.delete(paced);
      else if (!next || paced.recentSteps(nowMs) < next.recentSteps(nowMs)) next = paced;
    }
    this.#isWorking = next !== undefined;
    if (!next) return;
    setImmediate(this.#work, shiftStartMs);
    next.step(nowMs);
  };
}
