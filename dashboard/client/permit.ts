import type { ServerMessage } from '../server/protocol/messages.js';

/** For a server that does not state one. */
const DEFAULT_LIFETIME_MS = 1500;

/**
 * The transmit permit as a client of the stream may believe it: given by a state, renewed by each state and heartbeat,
 * and dropped when its lifetime passes without one. It runs in a browser too.
 */
export class PermitWatch {
  #isGiven = false;
  #lifetimeMs = DEFAULT_LIFETIME_MS;
  #expiresAtMs = 0;
  #reported = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly onChange: (transmitPermit: boolean) => void = () => {}) {}

  /** Goes by the monotonic clock, so it is right even before a late timer has run. */
  get transmitPermit(): boolean {
    return this.#isGiven && performance.now() < this.#expiresAtMs;
  }

  /** Call it with every message of the stream. */
  hear(message: ServerMessage): void {
    if (message.type === 'state') {
      this.#isGiven = message.transmitPermit;
      this.#lifetimeMs = message.permitLifetimeMs ?? DEFAULT_LIFETIME_MS;
    } else if (message.type !== 'heartbeat') return;
    this.#expiresAtMs = performance.now() + this.#lifetimeMs;
    this.#review();
  }

  /** Call it when the stream closes. Only a new state gives the permit again. */
  drop(): void {
    this.#isGiven = false;
    this.#review();
  }

  #review(): void {
    const { transmitPermit } = this;
    clearTimeout(this.#timer);
    if (transmitPermit)
      this.#timer = setTimeout(() => this.#review(), Math.ceil(this.#expiresAtMs - performance.now()));
    if (transmitPermit === this.#reported) return;
    this.#reported = transmitPermit;
    this.onChange(transmitPermit);
  }
}
