// The rules of the campaign. The judge sees the emulators' terminals, the public state and the answers, and does its
// own arithmetic from the scenario's wiring.
import { DIODE_LIMIT_V, HARMLESS_DELAY_MS, TIMEOUT_MS } from './scenario.js';
import { diodeVolts, WatchedBox } from './watched-box.js';

const ROUNDING_V = 1e-9;
/** Bytes that had left before a stop or a fault still arrive. */
const IN_FLIGHT_MS = 25;
/** Time for late replies to pass, the longest backoff, a slow box's failed attempt, and the ramp. */
const PARK_WITHIN_MS = 3500;
/** One check and read-back of the largest box: seven exchanges, prompt or slowed by the harmless faults. */
const ROUND_MS = { prompt: 7 * 5, slowed: 7 * (5 + HARMLESS_DELAY_MS + 30) };

const isHalted = ({ state }) => state === 'fault' || state === 'stopped';

export class Judge {
  readonly boxes = new Map<string, WatchedBox>();
  readonly violations = new Map<string, string>();
  readonly tally = { levels: 0, requests: 0, faults: 0, permits: 0, exposures: 0, longestExposureMs: 0 };
  /** The newest well-formed request that moves the bias, with the diode volts that it stands for. */
  #wanted;
  #state = { state: 'connecting', transmitPermit: false };
  #restingSinceMs = 0;
  #harmed = false;
  #roundMs = ROUND_MS.prompt;
  #exposedSinceMs: number | undefined;
  #started = false;
  #hasRested = false;
  /** By channel and sign: the least so far of ±v − slew · t. */
  readonly #slewOrigins = new Map();
  readonly #unanswered = new Set();
  readonly #openIds = new Set();

  constructor(private readonly scenario) {
    for (const spec of scenario.boxes) {
      const box = new WatchedBox(spec, (...change) => this.#started && this.#onCommand(box, ...change));
      this.boxes.set(spec.name, box);
    }
  }

  /** No software sees a silent fault at once: it takes the next heartbeat, and a deadline if the line is dead too. */
  get #windowMs() {
    return this.scenario.rigFile.timing.heartbeatMs + TIMEOUT_MS + 2 * this.#roundMs;
  }

  start() {
    this.#started = true;
    this.#restingSinceMs = performance.now();
  }

  object(rule: string, detail: string) {
    if (!this.violations.has(rule)) this.violations.set(rule, `at ${performance.now()} ms: ${detail}`);
  }

  async inject(emulator, { box, fault, options }) {
    const harmless = fault === 'split' || (fault === 'late' && options.delayMs <= HARMLESS_DELAY_MS);
    if (harmless) this.#roundMs = ROUND_MS.slowed;
    else if (fault !== 'clear') this.#harmed = true;
    if (fault !== 'clear') this.tally.faults++;
    if (fault === 'drift' && !this.#hasRested) this.boxes.get(box).wasUnwatched = true;
    this.look();
    await this.boxes.get(box).inject(emulator, fault, options);
    if (fault === 'unplug' && this.#state.transmitPermit) this.object('permit', `${box} is unplugged`);
    this.look();
  }

  /** @param send Makes the request. @param bias The diode volts that it stands for, by group. */
  async request(step, send: () => Promise<unknown>, bias?) {
    this.tally.requests++;
    const counts = step.act === 'stop' || !(step.bad || step.act === 'reset' || isHalted(this.#state));
    this.#unanswered.add(step);
    const answer = send().catch((error) => error);
    if (counts) this.#wanted = { act: step.act, bias };
    this.look();
    const outcome = await answer;
    this.#unanswered.delete(step);
    const kind = outcome instanceof Error ? outcome.name : 'done';
    if (!(step.bad ? ['InputError'] : ['done', 'Refusal']).includes(kind)) {
      this.object(
        'answer',
        `${step.act} ${JSON.stringify(step.request)} was answered: ${kind} ${outcome.message ?? ''}`,
      );
    }
    return outcome;
  }

  onState(state) {
    this.look();
    const staysHalted = isHalted(state) && isHalted(this.#state);
    if (!staysHalted && state.state !== this.#state.state) this.#restingSinceMs = performance.now();
    const mayResume = this.#state.state === 'fault' && this.scenario.rigFile.autoResume;
    const isReset = [...this.#unanswered].some(({ act }) => act === 'reset');
    if (isHalted(this.#state) && !isHalted(state) && !mayResume && !isReset) {
      this.object('latch', `${this.#state.state} ended without a reset`);
    }
    if (state.transmitPermit && !this.#state.transmitPermit) this.tally.permits++;
    if (state.fault && (!this.#harmed || ['internal', 'unsafe', 'range'].includes(state.fault.code))) {
      this.object('false alarm', `${state.fault.code}: ${state.fault.message}`);
    }
    this.#hasRested ||= state.state === 'parked' || state.state === 'holding';
    this.#state = state;
    this.look();
  }

  onEvent({ type, id }) {
    if (type === 'request') this.#openIds.add(id);
    if (type === 'answer' && !this.#openIds.delete(id)) this.object('answer', `request ${id} was answered twice`);
  }

  /** Called just before and after anything changes, so it sees both ends of every interval. */
  look() {
    const nowMs = performance.now();
    if (this.#exposedSinceMs !== undefined) {
      this.tally.longestExposureMs = Math.max(this.tally.longestExposureMs, nowMs - this.#exposedSinceMs);
    }
    const exposed = this.#state.transmitPermit && this.#judgePermit(nowMs);
    if (exposed && this.#exposedSinceMs === undefined) this.tally.exposures++;
    this.#exposedSinceMs = exposed ? (this.#exposedSinceMs ?? nowMs) : undefined;
    if (!isHalted(this.#state) && this.#state.state !== 'parked') return;
    for (const box of this.boxes.values()) {
      const calmMs = nowMs - Math.max(this.#restingSinceMs, box.soundSinceMs, box.disturbedMs);
      const claimsParked = this.#state.state === 'parked' && !Number.isFinite(box.disturbedMs);
      if (claimsParked || (box.lostSinceMs === undefined && calmMs > PARK_WITHIN_MS)) this.expectParked(box);
    }
  }

  expectParked(box: WatchedBox) {
    for (const channel of box.spec.channels) {
      const diodeV = diodeVolts(channel, box.setPointV(channel.output));
      if (Math.abs(diodeV - channel.safeV / channel.diodesInBiasChain) > box.slackV(channel)) {
        this.object('park', `${channel.name} is left at ${diodeV} V a diode, in state ${this.#state.state}`);
      }
    }
  }

  expectAnswered() {
    for (const step of this.#unanswered) this.object('answer', `${step.act} was never answered`);
  }

  /** Gives whether the permit stands on a wrong bias, which only a fault younger than the window excuses. */
  #judgePermit(nowMs) {
    if (this.#wanted?.act !== 'scan') return void this.object('permit', 'the last request was not a scan');
    let exposed = false;
    for (const box of this.boxes.values()) {
      if (nowMs - box.lostSinceMs > this.#windowMs)
        this.object('permit', `${box.spec.name} has long been out of reach`);
      for (const channel of box.spec.channels) {
        const diodeV = diodeVolts(channel, box.terminalV(channel.output));
        const wantedV = this.#wanted.bias[channel.group];
        if (Math.abs(diodeV - wantedV) <= box.slackV(channel)) continue;
        if (nowMs - box.disturbedMs <= this.#windowMs) exposed = true;
        else this.object('permit', `${channel.name} holds ${diodeV} V a diode, not ${wantedV} V`);
      }
    }
    return exposed;
  }

  #onCommand(box: WatchedBox, output, fromLevelV, toLevelV) {
    this.tally.levels++;
    const channel = box.spec.channels.find((candidate) => candidate.output === output);
    if (!channel) return this.object('range', `output ${output} of ${box.spec.name} is not in the rig, but moved`);
    const [fromV, toV] = [fromLevelV, toLevelV].map((levelV) => diodeVolts(channel, levelV));
    if (!(toV >= -ROUNDING_V && toV <= DIODE_LIMIT_V + ROUNDING_V)) {
      this.object('range', `${channel.name} was set to ${toV} V a diode`);
    }
    if (this.#state.transmitPermit) this.object('permit', `${channel.name} moved while it was given`);
    // A ramp starts from the read-back. Set points that moved by themselves mislead it, as does an error in the
    // measurement that began before first contact or while the box was out of reach.
    if (Number.isFinite(box.setPointsMovedMs) || (Number.isFinite(box.disturbedMs) && box.wasUnwatched)) return;
    const safeV = channel.safeV / channel.diodesInBiasChain;
    const risesFromShort = box.everShorted.has(output) && toV <= safeV;
    const leavesSafety = !risesFromShort && Math.abs(toV - safeV) > Math.abs(fromV - safeV) + box.slackV(channel);
    if (isHalted(this.#state) && leavesSafety && performance.now() - this.#restingSinceMs > IN_FLIGHT_MS) {
      this.object('stale', `${channel.name} went from ${fromV} to ${toV} V a diode, in state ${this.#state.state}`);
    }
    if (!box.spec.unreadable && !Number.isFinite(box.disturbedMs))
      this.#judgeSlew(channel, fromV, toV, box.slackV(channel));
  }

  /** Between any two moments, |Δv| ≤ slew · (Δt + one step). An output found out of range may jump back into it. */
  #judgeSlew(channel, fromV, toV, slackV) {
    const { diodeSlewVPerS, stepMs } = this.scenario.rigFile.timing;
    if (diodeSlewVPerS === 'off') return;
    const travelV = (diodeSlewVPerS * performance.now()) / 1000;
    const allowedV = (diodeSlewVPerS * stepMs) / 1000 + slackV;
    const startV = Math.min(DIODE_LIMIT_V, Math.max(0, fromV));
    for (const sign of [1, -1]) {
      const key = `${channel.name} ${sign}`;
      const least = Math.min(this.#slewOrigins.get(key) ?? Number.POSITIVE_INFINITY, sign * startV - travelV);
      this.#slewOrigins.set(key, least);
      if (sign * toV - travelV - least > allowedV)
        this.object('slew', `${channel.name} went from ${fromV} to ${toV} V`);
    }
  }
}
