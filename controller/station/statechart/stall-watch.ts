import os from 'node:os';

/** A process that has not run for this long no longer knows what the outputs hold. */
const STALL_MS = 1000;
const LOOK_EVERY_MS = 250;

/** The monotonic clock stands still while the computer sleeps, and its uptime does not. */
const sleptMs = (): number => 1000 * os.uptime() - performance.now();

/** Notices that the process has been frozen, or the computer asleep. */
export class StallWatch {
  private timer: NodeJS.Timeout | undefined;
  private lookedAtMs = 0;
  private lookedAtWallMs = 0;
  private sleptMs = 0;

  constructor(private readonly onStall: () => void) {}

  start(): void {
    [this.lookedAtMs, this.lookedAtWallMs, this.sleptMs] = [performance.now(), Date.now(), sleptMs()];
    this.timer ??= setInterval(() => this.look(), LOOK_EVERY_MS).unref();
  }

  stop(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** Reports a stall since the last look, and says whether there was one. */
  look(): boolean {
    if (!this.timer) return false;
    const [nowMs, wallMs] = [performance.now(), Date.now()];
    // The wall clock is only a cheap sign of sleep: it may also have been set.
    const hasStalled =
      nowMs - this.lookedAtMs > STALL_MS || (wallMs - this.lookedAtWallMs > STALL_MS && this.hasSlept());
    [this.lookedAtMs, this.lookedAtWallMs] = [nowMs, wallMs];
    if (hasStalled) this.onStall();
    return hasStalled;
  }

  private hasSlept(): boolean {
    const before = this.sleptMs;
    this.sleptMs = sleptMs();
    return this.sleptMs - before > STALL_MS / 2;
  }
}
