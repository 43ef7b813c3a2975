import type { Beamformer } from '../../../hal/beamformer.js';
import { messageOf } from '../../../sim/base/input-error.js';
import { type ArrayGeometry, steeringDelays } from '../../../sim/beam/pattern.js';
import { type Direction, formatDirection } from '../../../sim/scan/direction.js';
import { BiasFault } from '../bias/bias-fault.js';

/** How long a driver's `close` is waited for. */
const CLOSE_MS = 2000;

interface SteeringCall {
  readonly cancel: AbortController;
  /** Resolves once the driver's call has settled, either way. */
  readonly ended: Promise<void>;
}

/** Settles as `work` does, unless `signal` aborts or `limitMs` passes first. */
function within(work: Promise<void>, limitMs: number, late: () => Error, signal?: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = (): void => {
      // The deadline still holds for work that nobody waits for, but it must not keep the process alive.
      timer.unref();
      reject(signal?.reason);
    };
    const timer = setTimeout(() => {
      signal?.removeEventListener('abort', leave);
      reject(late());
    }, limitMs);
    signal?.addEventListener('abort', leave);
    work.then(resolve, reject).finally(() => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', leave);
    });
  });
}

/**
 * Gives a beamformer one call at a time. A call that is superseded or past its deadline may still take effect, so the
 * next one starts only after it has ended.
 */
export class SteeringQueue {
  #open?: SteeringCall;
  #sequence = 0;

  /** @param onSteered Told of each call that succeeds, wanted or not. */
  constructor(
    private readonly beamformer: Beamformer,
    private readonly array: ArrayGeometry,
    private readonly timeoutMs: number,
    private readonly onSteered?: (direction: Direction) => void,
  ) {}

  /** Resolves once the beam is there. Rejects at once when `signal` aborts, and with a `BiasFault` on any failure. */
  async steer(direction: Direction, signal: AbortSignal): Promise<void> {
    const stuck = (): Error => new Error('An earlier call has not ended, and could still move the beam.');
    try {
      signal.throwIfAborted();
      while (this.#open) {
        await within(this.#open.ended, this.timeoutMs, stuck, signal);
        signal.throwIfAborted();
      }
      await this.#call(direction, signal);
    } catch (error) {
      signal.throwIfAborted();
      const message = `The beamformer did not steer to ${formatDirection(direction)}. ${messageOf(error)}`;
      throw new BiasFault('beamformer', message, null);
    }
  }

  /** Never fails. */
  async close(): Promise<void> {
    const closed = new Error('The station has closed.');
    this.#open?.cancel.abort(closed);
    const closing = Promise.resolve().then(() => this.beamformer.close?.());
    await within(closing, CLOSE_MS, () => closed).catch(() => undefined);
  }

  #call({ thetaDeg, phiDeg }: Direction, signal: AbortSignal): Promise<void> {
    const direction = { thetaDeg, phiDeg };
    this.#sequence = Math.max(this.#sequence + 1, Date.now());
    const steering = { ...direction, delaysS: steeringDelays(this.array, direction), sequence: this.#sequence };
    const cancel = new AbortController();
    const interrupt = (): void => cancel.abort(signal.reason);
    if (this.beamformer.interruptible) signal.addEventListener('abort', interrupt);
    const steered = (async () => {
      await this.beamformer.steer(steering, cancel.signal);
      this.onSteered?.(direction);
    })();
    const release = (): void => {
      signal.removeEventListener('abort', interrupt);
      this.#open = undefined;
    };
    this.#open = { cancel, ended: steered.then(release, release) };
    const late = (): Error => {
      const error = new Error(`It did not answer within ${this.timeoutMs} ms.`);
      cancel.abort(error);
      return error;
    };
    return within(steered, this.timeoutMs, late, signal);
  }
}
