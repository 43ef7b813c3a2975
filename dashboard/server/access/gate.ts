import { InputError, quote } from '../../../sim/base/input-error.js';
import { HttpError } from '../protocol/http-error.js';
import { NAME_PATTERN, NAME_RULE, type Role, type Token, tokenFinder } from './tokens.js';

export interface Caller {
  /** The token's name, the client's own name, or `TOKEN/CLIENT`; else `anonymous`. */
  readonly name: string;
  /** Null when a token is needed and no right one came. */
  readonly role: Role | null;
  readonly hasToken: boolean;
  /** What its requests are counted against: nothing that the client can choose. */
  readonly account: string;
}

export interface Credentials {
  readonly secret?: string;
  readonly client?: string;
  readonly address?: string;
}

/**
 * What an action asks of its caller. Both `park` and `stop` are an operator's. No rate limit applies to a stop, or to
 * a park by whoever holds control.
 */
export type Access = 'public' | Role | 'park' | 'stop';

/** Whether only an operator has this access. */
export function isCommand(access: Access): boolean {
  return access !== 'public' && access !== 'viewer';
}

/** Decides who a caller is and what it may do. With no tokens, everyone is an operator. */
export class Gate {
  readonly #findToken: ReturnType<typeof tokenFinder> | undefined;
  readonly #rate: RateLimit;

  /** @param holder Names whoever holds control. */
  constructor(
    tokens: readonly Token[],
    requestsPerSecond: number,
    private readonly holder: () => string | null = () => null,
  ) {
    this.#findToken = tokens.length > 0 ? tokenFinder(tokens) : undefined;
    this.#rate = new RateLimit(requestsPerSecond);
  }

  /** Names the caller and lets it through, or throws. */
  admit({ secret, client, address }: Credentials, access: Access): Caller {
    const isNamed = client !== undefined && NAME_PATTERN.test(client);
    if (client !== undefined && !isNamed && access !== 'stop') {
      throw new InputError(`A client's name must be ${NAME_RULE}; got ${quote(client)}.`);
    }
    const token = secret === undefined ? undefined : this.#findToken?.(secret);
    const caller: Caller = {
      name: [token?.name, isNamed && client].filter(Boolean).join('/') || 'anonymous',
      role: this.#findToken ? (token?.role ?? null) : 'operator',
      hasToken: token !== undefined,
      account: `${token?.name ?? ''} ${address}`,
    };
    this.require(caller, access);
    return caller;
  }

  /** Checks one more action of a caller that is already known. */
  require(caller: Caller, access: Access): void {
    if (access !== 'public' && caller.role === null) {
      throw new HttpError(401, 'token_needed', 'Send a valid token: Authorization: Bearer TOKEN.');
    }
    if (isCommand(access) && caller.role !== 'operator') {
      throw new HttpError(403, 'viewer_only', "This needs an operator's token; yours may only view.");
    }
    const isExempt = access === 'stop' || (access === 'park' && this.holder() === caller.name);
    if (!isExempt) this.#rate.spend(caller.account);
  }
}

const MAX_BUCKETS = 1024;

/** A token bucket for each key, holding one second's worth. A rate of 0 means no limit. */
export class RateLimit {
  readonly #buckets = new Map<string, { tokens: number; atMs: number }>();

  constructor(private readonly perSecond: number) {}

  /** Counts one request, or throws. */
  spend(key: string): void {
    if (this.perSecond === 0) return;
    const nowMs = performance.now();
    let bucket = this.#buckets.get(key);
    if (!bucket) {
      const [oldest] = this.#buckets.keys();
      if (this.#buckets.size >= MAX_BUCKETS) this.#buckets.delete(oldest);
      bucket = { tokens: this.perSecond, atMs: nowMs };
      this.#buckets.set(key, bucket);
    }
    bucket.tokens = Math.min(this.perSecond, bucket.tokens + ((nowMs - bucket.atMs) * this.perSecond) / 1000);
    bucket.atMs = nowMs;
    if (bucket.tokens < 1) {
      throw new HttpError(429, 'rate_limited', `Over ${this.perSecond} requests a second. A stop is never limited.`);
    }
    bucket.tokens--;
  }
}
