// The rules of the campaign. The judge knows the wire, the true volts and what clients were told, and does its own
// arithmetic from the scenario's wiring.
import { BoardRules } from './board-rules.js';
import { CODES_V, CommandRules } from './command-rules.js';
import { HARMLESS_DELAY_MS, TIMEOUT_MS } from './scenario.js';
import { type Line, WireTap } from './wire-tap.js';

/** Time for late replies to pass, the longest backoff, a slow box's failed attempt, and the ramp. */
const PARK_WITHIN_MS = 3500;
/** One check and read-back of the largest box: seven exchanges, prompt or on a slow cable. */
const ROUND_MS = { prompt: 7 * 5, slow: 7 * (5 + HARMLESS_DELAY_MS + 30) };

const CONNECTING = { state: 'connecting', transmitPermit: false, target: null, liveChannels: null, fault: null };

const isHalted = ({ state }) => state === 'fault' || state === 'stopped';
const isBoard = ({ source }) => source.driver === 'bias-board';

export class Judge {
  readonly taps = new Map<string, WireTap>();
  /** Absent on a bench with no bias board. */
  readonly board: BoardRules | undefined;
  readonly violations = new Map<string, string>();
  readonly tally = {
    ...{ commands: 0, requests: 0, faults: 0, permits: 0, deaths: 0 },
    ...{ unseenMove: 0, unknownLevel: 0, falseReadings: 0, earlyStep: 0 },
    ...{ exposures: 0, blindPermits: 0 },
  };
  /** The newest well-formed request that moves the bias, with the diode volts that it stands for. */
  #wanted;
  #state = CONNECTING;
  #restingSinceMs = 0;
  #permitEndedAtMs = Number.NEGATIVE_INFINITY;
  /** When clients last heard from the controller again after their permit had run out. */
  #wokeAtMs = Number.NEGATIVE_INFINITY;
  #frozenMs = 0;
  #roundMs = ROUND_MS.prompt;
  #isExposed = false;
  #isBlind = false;
  #started = false;
  readonly #unanswered = new Set();
  readonly #openIds = new Set();

  constructor(private readonly scenario) {
    const object = (rule, detail) => this.object(rule, detail);
    const rules = new CommandRules(scenario.rigFile.timing, object, (waiver) => this.tally[waiver]++);
    const listener = {
      nowMs: () => this.#nowMs,
      onSent: (tap, line) => this.#started && this.#onSent(tap, line),
      onEffect: (line, toV, levelV, whenSent) => {
        if (!this.#started) return;
        if (levelV !== undefined) this.tally.commands++;
        if (whenSent && toV !== line.trueV) this.board?.onCommand(line, whenSent);
        if (levelV === undefined) rules.judgeSwitch(line, toV, whenSent);
        else if (whenSent) rules.judge(line, toV, levelV, whenSent);
        else this.object('range', `${line.channel.name} ran a set command that was never sent whole`);
      },
      onOwnMove: (tap, line, toV) => isBoard(tap.spec) && this.board.onOwnMove(line, toV),
      onPin: (isHigh) => this.board.onPin(isHigh),
      onChange: () => this.#started && this.look(),
    };
    for (const spec of scenario.boxes) this.taps.set(spec.name, new WireTap(spec, listener));
    const boardTap = this.taps.get(scenario.boxes.find(isBoard)?.name);
    this.board = boardTap && new BoardRules(boardTap, scenario.rigFile.timing, listener.nowMs, object);
  }

  /** The time for which the controller has been able to run. */
  get #nowMs() {
    return performance.now() - this.#frozenMs;
  }

  /** No software sees a silent fault at once: it takes the next heartbeat, and a deadline if a cable is dead too. */
  get #windowMs() {
    return this.scenario.rigFile.timing.heartbeatMs + TIMEOUT_MS + 2 * this.#roundMs;
  }

  get #lines(): Line[] {
    return [...this.taps.values()].flatMap((tap) => [...tap.lines.values()]);
  }

  /** What went before is the work of another run. */
  start() {
    this.#started = true;
    this.#restingSinceMs = this.#nowMs;
    for (const line of this.#lines) {
      Object.assign(line, { connectedAtMs: [], ranV: undefined, movedAtMs: undefined, readings: [] });
    }
  }

  /** Until the next `start`, only the board's own rules hold. */
  onHostDeath() {
    this.look();
    this.tally.deaths++;
    [this.#started, this.#state, this.#wanted] = [false, CONNECTING, undefined];
    this.board.onHostDeath();
  }

  object(rule: string, detail: string) {
    if (!this.violations.has(rule)) this.violations.set(rule, `at ${performance.now()} ms: ${detail}`);
  }

  onSlowCable() {
    this.#roundMs = ROUND_MS.slow;
  }

  /**
   * Clients heard nothing for `ms`, and the first thing that they hear next is `state`.
   * @param clockMs How much of that the monotonic clock counted.
   */
  onSilence(ms: number, clockMs: number, getState) {
    this.#frozenMs += clockMs;
    const state = getState();
    if (ms < state.permitLifetimeMs) return;
    if (state.transmitPermit) this.object('permit', `it was repeated after ${ms} ms of silence`);
    this.#wokeAtMs = this.#nowMs;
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
    const last = this.#state;
    this.board?.onState(state, last.state);
    if (!(isHalted(state) && isHalted(last)) && state.state !== last.state) this.#restingSinceMs = this.#nowMs;
    const mayResume = last.state === 'fault' && this.scenario.rigFile.autoResume;
    const isReset = [...this.#unanswered].some(({ act }) => act === 'reset');
    if (isHalted(last) && !isHalted(state) && !mayResume && !isReset) {
      this.object('latch', `${last.state} ended without a reset`);
    }
    if (state.transmitPermit === (state.permitOff !== null)) this.object('permit', 'no reason is given why it is off');
    if (state.transmitPermit && !last.transmitPermit) this.#onPermit(state);
    if (!state.transmitPermit && last.transmitPermit) this.#permitEndedAtMs = performance.now();
    if (isHalted(state)) this.#permitEndedAtMs = Number.NEGATIVE_INFINITY;
    const isParked = state.state === 'parked' && last.state !== 'parked';
    this.#state = state;
    if (isParked) this.expectParked();
    this.look();
  }

  onEvent({ type, id }) {
    if (type === 'request') this.#openIds.add(id);
    if (type === 'answer' && !this.#openIds.delete(id)) this.object('answer', `request ${id} was answered twice`);
  }

  /** Called just before and after anything changes, so it sees both ends of every interval. */
  look() {
    const nowMs = this.#nowMs;
    this.board?.look();
    const exposed = this.#state.transmitPermit && this.#judgePermit(nowMs);
    if (exposed && !this.#isExposed) this.tally.exposures++;
    this.#isExposed = !!exposed;
    if (isHalted(this.#state)) this.#judgeHalt(nowMs);
  }

  /** The last command that each line ran was its safe bias. */
  expectParked() {
    for (const line of this.#lines) {
      if (!(line.fromSafeV(line.ranV) <= CODES_V)) {
        this.object(
          'park',
          `${line.channel.name} is left set to ${line.ranV} V a diode, in state ${this.#state.state}`,
        );
      }
    }
  }

  expectAnswered() {
    for (const step of this.#unanswered) this.object('answer', `${step.act} was never answered`);
  }

  #onSent(tap: WireTap, line: Line | null | undefined) {
    const state = this.#state;
    if (line === null) this.object('range', `${tap.spec.name} was sent a level for an output that is not in the rig`);
    const leadMs = performance.now() - this.#permitEndedAtMs;
    if (state.transmitPermit) this.object('permit', `${tap.spec.name} was sent a command while it was given`);
    else if (leadMs < this.scenario.rigFile.timing.permitLeadMs) {
      this.object('lead', `${tap.spec.name} was sent a command ${leadMs} ms after the permit ended`);
    }
    return { atMs: performance.now(), isParking: state.target === null, isHalted: isHalted(state) };
  }

  #onPermit({ plan }) {
    this.tally.permits++;
    this.#isBlind = false;
    if (plan.prediction.worstVswr > this.scenario.rigFile.permitMaxVswr) {
      this.object('permit', `it was given at a VSWR of ${plan.prediction.worstVswr}`);
    }
    for (const tap of this.taps.values()) {
      if (tap.answeredAtMs < this.#wokeAtMs) this.object('permit', `${tap.spec.name} was not asked after the silence`);
    }
  }

  /** Gives whether the permit stands on a wrong bias that the next reading will show. */
  #judgePermit(nowMs) {
    if (this.#wanted?.act !== 'scan') return void this.object('permit', 'the last request was not a scan');
    let exposed = false;
    for (const tap of this.taps.values()) {
      if (nowMs - tap.lostSinceMs > this.#windowMs)
        this.object('permit', `${tap.spec.name} has long been out of reach`);
      for (const line of tap.lines.values()) {
        const { name, group } = line.channel;
        const wantedV = this.#wanted.bias[group];
        if (!(Math.abs(line.ranV - wantedV) <= CODES_V)) this.object('permit', `${name} is set to ${line.ranV} V`);
        if (Math.abs(line.trueV - wantedV) <= CODES_V + line.toleranceV) continue;
        if (this.#isUnseen(line, wantedV, tap)) {
          if (!this.#isBlind) this.tally.blindPermits++;
          this.#isBlind = true;
        } else if (nowMs - line.offSinceMs <= this.#windowMs) exposed = true;
        else this.object('permit', `${name} holds ${line.trueV} V a diode, not ${wantedV} V`);
      }
    }
    return exposed;
  }

  /** Whether the box has lately said that a line was at `volts` when it was not, or cannot be asked. */
  #isUnseen(line: Line, volts: number, { spec }: WireTap) {
    if (spec.cannotBeRead || spec.reportsItsSwitches) return !!spec.cannotBeRead;
    const isRight = (diodeV) => Math.abs(diodeV - volts) <= line.toleranceV + CODES_V;
    const sinceMs = this.#nowMs - this.#windowMs;
    return line.readings.some((each) => each.atMs >= sinceMs && isRight(each.volts) && !isRight(each.trueV));
  }

  /** Every box that can be reached is sent its safe bias, and every line that is not at it is named. */
  #judgeHalt(nowMs) {
    const named = this.#state.liveChannels.map(({ name }) => name);
    for (const tap of this.taps.values()) {
      for (const line of tap.lines.values()) {
        const { name } = line.channel;
        const calmMs = nowMs - Math.max(this.#restingSinceMs, tap.soundSinceMs, line.refusedAtMs);
        const isSetSafe = line.fromSafeV(line.ranV) <= CODES_V;
        if (tap.lostSinceMs === undefined && calmMs > PARK_WITHIN_MS && !isSetSafe) {
          this.object('park', `${name} is left set to ${line.ranV} V a diode, in state ${this.#state.state}`);
        }
        if (named.includes(name) || line.fromSafeV(line.trueV) <= CODES_V + line.toleranceV) continue;
        const isExcused =
          tap.spec.cannotBeRead || nowMs - Math.max(line.lastMovedAtMs, line.readSafeAtMs) <= PARK_WITHIN_MS;
        if (!isSetSafe || !isExcused) this.object('live', `${name} holds ${line.trueV} V a diode, but is not named`);
      }
    }
  }
}
