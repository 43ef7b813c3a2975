import { callListener } from '../../../controller/config/host/listeners.js';
import { Refusal } from '../../../controller/station/state/refusal.js';

/** How long control outlasts its holder's last command, or the closing of its last stream. */
export const LEASE_MS = 30_000;

export interface Lease {
  readonly holder: string;
  readonly since: string;
}

/** Who holds control. It lapses when the holder has gone, so that a dead script does not lock the others out. */
export class ControlLease {
  #lease: Lease | null = null;
  #timer: NodeJS.Timeout | undefined;
  readonly #presences = new Map<string, number>();

  /** @param onChange `by` is null when the lease has lapsed. */
  constructor(private readonly onChange: (by: string | null, what: string) => void) {}

  get current(): Lease | null {
    return this.#lease;
  }

  /** Throws if someone else holds control; renews the lease if `name` does. */
  check(name: string): void {
    if (!this.#lease) return;
    if (this.#lease.holder !== name) {
      const fix = 'To take over, POST {"takeover": true} to /api/v1/control. A stop always works.';
      throw new Refusal('not_in_control', `${this.#lease.holder} holds control. ${fix}`);
    }
    this.#timer?.refresh();
  }

  /** Gives control to `name`, whoever had it. */
  grant(name: string): void {
    const previous = this.#lease?.holder;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#lapse(), LEASE_MS).unref();
    if (previous === name) return;
    this.#lease = { holder: name, since: new Date().toISOString() };
    callListener(this.onChange, name, previous ? `Took over control from ${previous}.` : 'Took control.');
  }

  release(name: string): void {
    this.check(name);
    if (this.#lease) this.#end(name, 'Released control.');
  }

  /** Keeps any lease of `name` alive until the returned function is called. */
  attend(name: string): () => void {
    this.#presences.set(name, (this.#presences.get(name) ?? 0) + 1);
    return () => {
      const left = (this.#presences.get(name) ?? 1) - 1;
      if (left > 0) this.#presences.set(name, left);
      else this.#presences.delete(name);
      if (this.#lease?.holder === name) this.#timer?.refresh();
    };
  }

  close(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  #lapse(): void {
    const holder = this.#lease?.holder ?? '';
    if (this.#presences.has(holder)) this.#timer?.refresh();
    else this.#end(null, `The control that ${holder} held has lapsed.`);
  }

  #end(by: string | null, what: string): void {
    this.close();
    this.#lease = null;
    callListener(this.onChange, by, what);
  }
}
