import { HttpError } from '../protocol/http-error.js';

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
