import type { Failsafe } from '../../../hal/bias-source.js';
import { BiasFault } from './bias-fault.js';
import { pause } from './pause.js';
import type { SourceConnection } from './source-connection.js';

/** Well inside the shortest watchdog time that a rig may set. */
const RENEW_MS = 100;
/** A board that works has lowered its pin by now. A stop waits no longer, in case it does not work. */
const STOP_GRACE_MS = 20;

interface PermitPin {
  readonly connection: SourceConnection;
  readonly failsafe: Failsafe;
  /** Renewals that have not ended. */
  pending: number;
}

/**
 * Keeps the watchdogs of a rig's boards fed, and their permit pins in step with the controller's permit. It goes round the
 * sources' queues, so that no ramp, wait or slow source holds a renewal up.
 */
export class PermitPins {
  private readonly pins: readonly PermitPin[];
  private isPermitted = (): boolean => false;
  private timer: NodeJS.Timeout | undefined;
  private lowering: Promise<void> | undefined;
  private loweredAtMs = Number.NEGATIVE_INFINITY;
  /** When a stop or a fault ceases to wait for the pins. Undefined if there has been none since the last permit. */
  private graceEndsAtMs: number | undefined;

  /** @param isAlone Whether one source is all that ever moves, with no lead time. A board lowers its own pin first. */
  constructor(
    connections: readonly SourceConnection[],
    private readonly leadMs: number,
    private readonly isAlone: boolean,
  ) {
    this.pins = connections.flatMap((connection) => {
      const { failsafe } = connection.setup.source;
      return failsafe ? [{ connection, failsafe, pending: 0 }] : [];
    });
    if (this.pins.length === 0) return;
    this.timer = setInterval(() => {
      for (const pin of this.pins) if (pin.pending === 0 && pin.connection.isOpen) void this.renew(pin);
    }, RENEW_MS).unref();
  }

  /** @param isPermitted Asked anew at the moment that each renewal leaves. */
  follow(isPermitted: () => boolean): void {
    this.isPermitted = isPermitted;
  }

  /** The permit has been given or withdrawn. */
  changed(isGiven: boolean): void {
    if (isGiven) {
      [this.lowering, this.graceEndsAtMs] = [undefined, undefined];
      for (const pin of this.pins) void this.renew(pin);
    } else if (!this.isAlone) void this.lower();
    // The set command that usually follows at once makes this needless.
    else if (this.mayBeHigh) setImmediate(() => void this.lower());
  }

  /** Resolves once every pin has been low for the lead time, or its board has failed. Undefined if there is no wait. */
  beforeMove(signal: AbortSignal): Promise<void> | undefined {
    if (this.pins.length === 0 || this.isAlone) return undefined;
    if (this.graceEndsAtMs !== undefined && this.mayBeHigh) return this.beforeStop();
    return this.lower().then(() => {
      const leftMs = this.loweredAtMs + this.leadMs - performance.now();
      return leftMs > 0 && this.graceEndsAtMs === undefined ? pause(leftMs, signal) : undefined;
    });
  }

  /** Like `beforeMove`, with no lead time and hardly any patience. */
  beforeStop(): Promise<void> | undefined {
    this.graceEndsAtMs ??= performance.now() + STOP_GRACE_MS;
    const leftMs = this.graceEndsAtMs - performance.now();
    if (this.isAlone || !this.mayBeHigh || leftMs <= 0) return undefined;
    return Promise.race([this.lower(), pause(leftMs)]);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private get mayBeHigh(): boolean {
    return this.pins.some(({ failsafe }) => failsafe.mayPermit);
  }

  private lower(): Promise<void> {
    if (!this.mayBeHigh) return this.lowering ?? Promise.resolve();
    const high = this.pins.filter(({ failsafe }) => failsafe.mayPermit);
    const lowering: Promise<void> =
      this.lowering ??
      Promise.all(high.map((pin) => this.renew(pin))).then(() => {
        this.loweredAtMs = performance.now();
        if (this.lowering === lowering) this.lowering = undefined;
      });
    this.lowering = lowering;
    return lowering;
  }

  private async renew(pin: PermitPin): Promise<void> {
    const { connection, failsafe } = pin;
    const { name, onFault } = connection.setup;
    const info = connection.isOpen ? connection.info : undefined;
    pin.pending++;
    try {
      await failsafe.renew(() => this.isPermitted());
    } catch (error) {
      // The end of a connection has been reported already.
      if (connection.isOpen && connection.info === info) onFault(BiasFault.from(error, name));
    } finally {
      pin.pending--;
    }
  }
}
