import { setTimeout as sleep } from 'node:timers/promises';
import type { ControllerEvent } from '../../../controller/station/state/array-state.js';
import { type AzEl, type GivenAngles, resolveDirection, toAzEl } from '../../../sim/scan/coordinates.js';
import type { Caller } from '../access/gate.js';
import type { CommandArbiter } from '../control/command-arbiter.js';

/** How long a reply waits for its move to end or fail. Hamlib's client gives up after 2 s. */
const REPLY_WITHIN_MS = 250;
/** Trackers send a position only when it differs from the one reported, so a parked array reports one far from the cone. */
const BEHIND_THE_ARRAY = { thetaDeg: 180, phiDeg: 0 };

/** A position as the tracker gave it, which may have an azimuth past 360° or an elevation past 90°. */
interface Followed extends AzEl {
  readonly isInCone: boolean;
}

/** Follows a satellite tracker over the whole sky: it scans inside the cone, and parks outside it. */
export class Tracker {
  /** Present while the array is doing what the tracker last asked. */
  #followed?: Followed;
  #isRequesting = false;
  /** The request that ends an operator's park if it succeeds. */
  #endingId?: number;
  #isParkNoted = false;
  readonly close: () => void;

  constructor(private readonly arbiter: CommandArbiter) {
    this.close = arbiter.settings.controller.observe((event) => this.#onEvent(event));
  }

  get position(): AzEl {
    const { state, settings } = this.arbiter;
    return this.#stillFollowed ?? toAzEl(state.target ?? BEHIND_THE_ARRAY, settings.mounting);
  }

  async moveTo(caller: Caller, given: GivenAngles): Promise<void> {
    const { arbiter } = this;
    const { mounting, maxScanDeg } = arbiter.settings;
    const isInCone = resolveDirection(given, mounting, 180).thetaDeg <= maxScanDeg;
    // An error here would make the tracker disengage, and miss the rest of the pass.
    if (arbiter.trackerPausedBy !== undefined && !this.#isHalted) return this.#notePark(caller);
    const last = this.#stillFollowed;
    const next = { azimuthDeg: Number(given.azimuthDeg), elevationDeg: Number(given.elevationDeg), isInCone };
    const isRepeat = last?.azimuthDeg === next.azimuthDeg && last.elevationDeg === next.elevationDeg;
    if (isRepeat || (last && !last.isInCone && !isInCone)) {
      this.#followed = next;
      return;
    }
    await this.#start(() => (isInCone ? arbiter.scan(caller, given) : arbiter.park(caller)), next);
  }

  park(caller: Caller): Promise<void> {
    return this.#start(() => this.arbiter.park(caller));
  }

  reset(caller: Caller): Promise<void> {
    return this.#start(() => this.arbiter.reset(caller));
  }

  get #isHalted(): boolean {
    return ['stopped', 'fault'].includes(this.arbiter.state.state);
  }

  /** A change of calibration parks the array with no request. */
  get #stillFollowed(): Followed | undefined {
    const isScanning = this.arbiter.state.target !== null;
    return !this.#isHalted && this.#followed?.isInCone === isScanning ? this.#followed : undefined;
  }

  /** Rejects if the request fails promptly. A later failure is a fault, which the next command meets. */
  async #start(request: () => Promise<unknown>, followed?: Followed): Promise<void> {
    this.#followed = followed;
    this.#isRequesting = true;
    const moving = request().catch((error) => {
      if (this.#followed === followed) this.#followed = undefined;
      throw error;
    });
    this.#isRequesting = false;
    await Promise.race([moving, sleep(REPLY_WITHIN_MS, undefined, { ref: false })]);
  }

  #notePark(caller: Caller): void {
    if (this.#isParkNoted) return;
    this.#isParkNoted = true;
    this.arbiter.settings.note(
      caller.name,
      `Not followed: ${this.arbiter.trackerPausedBy} parked the array. Reset or steer it to go on.`,
    );
  }

  #onEvent(event: ControllerEvent): void {
    if (event.type === 'answer' && event.id === this.#endingId && !event.error)
      this.arbiter.trackerPausedBy = undefined;
    if (event.type !== 'request' || this.#isRequesting) return;
    this.#followed = undefined;
    // A reset that clears a stop or a fault does no more than that.
    if (event.action === 'stop' || this.#isHalted) return;
    this.#endingId = event.action === 'park' ? undefined : event.id;
    if (event.action !== 'park') return;
    this.arbiter.trackerPausedBy = event.by;
    this.#isParkNoted = false;
  }
}
