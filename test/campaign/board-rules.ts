// The rules for a bias board: its permit pin, and what it does by itself. They need only its wire, its pins and its lines.
import { CODES_V } from './command-rules.js';
import { DIODE_LIMIT_V, TIMEOUT_MS } from './scenario.js';
import type { Line, WireTap } from './wire-tap.js';

/** The pin is low this long after the board last heard its host. */
export const QUIET_MS = 500;
/** And then the slowest ramp of the campaign has ended. */
export const SAFE_MS = QUIET_MS + 200;
/** A renewal's interval, and its deadline, with an exchange before it. */
const AGREE_MS = 100 + TIMEOUT_MS + 60;
/** A stop waits no longer for a board. */
const GRACE_MS = 20;

export class BoardRules {
  #pin = false;
  #pinFellAtMs = Number.NEGATIVE_INFINITY;
  #disagreesSinceMs: number | undefined;
  #permit = false;
  #permitEndedAtMs = Number.NEGATIVE_INFINITY;
  /** Whether the board has dropped a permit by itself, and no client has been told of a halt since. */
  #owesHalt = false;
  #haltedAtMs = Number.NEGATIVE_INFINITY;
  /** Undefined while the interlock is closed. */
  #openSinceMs: number | undefined;
  /** Whether its replies come late or in pieces. */
  isSlow = false;
  readonly #movedAtMs = new Map<Line, number>();

  constructor(
    private readonly tap: WireTap,
    private readonly timing,
    private readonly nowMs: () => number,
    private readonly object: (rule: string, detail: string) => void,
  ) {}

  onPin(isHigh: boolean) {
    this.look();
    this.#pin = isHigh;
    if (!isHigh) this.#pinFellAtMs = performance.now();
    if (!isHigh && this.#permit && this.nowMs() - this.#permitEndedAtMs > AGREE_MS) this.#owesHalt = true;
    if (isHigh && this.#openSinceMs !== undefined) this.object('pin', 'it rose with the interlock open');
    this.#noteAgreement();
  }

  onState({ state, transmitPermit }, lastState: string) {
    this.look();
    if (state === 'fault' || state === 'stopped') [this.#owesHalt, this.#haltedAtMs] = [false, this.nowMs()];
    if (transmitPermit && !this.#permit && this.#owesHalt) this.object('latch', 'a trip of the board was passed over');
    if (state === 'parked' && lastState !== 'parked' && this.#openSinceMs + AGREE_MS < this.nowMs()) {
      this.object('latch', 'the array was parked, as if all were well, with the interlock open');
    }
    if (this.#permit && !transmitPermit) this.#permitEndedAtMs = this.nowMs();
    this.#permit = transmitPermit;
    this.#noteAgreement();
  }

  onInterlock(isOpen: boolean) {
    this.#openSinceMs = isOpen ? (this.#openSinceMs ?? this.nowMs()) : undefined;
    if (isOpen) this.expectPinLow('with the interlock open');
  }

  /** A set command has moved a line of any source. */
  onCommand(line: Line, { isHalted }) {
    const { name } = line.channel;
    const isOwn = this.tap.lines.get(line.channel.output) === line;
    // A stop cannot lower the pin of a board that it does not reach in time.
    const isOutOfReach = this.isSlow || this.nowMs() - GRACE_MS - QUIET_MS < this.tap.unsoundAtMs;
    if (this.#pin && (isOwn || !isHalted || !isOutOfReach)) this.object('pin', `${name} moved while it was high`);
    const leadMs = performance.now() - this.#pinFellAtMs;
    if (!isHalted && !this.#owesHalt && leadMs < this.timing.permitLeadMs && this.#permitEndedAtMs > this.#haltedAtMs) {
      this.object('lead', `${name} moved ${leadMs} ms after the pin fell`);
    }
    if (isOwn) this.#movedAtMs.set(line, performance.now());
  }

  /** The board has taken a line from `line.trueV` to `toV`, on its way to the safe bias or to the last level sent. */
  onOwnMove(line: Line, toV: number) {
    const { diodeSlewVPerS, stopSlewVPerS = 0, stepMs } = this.timing;
    const move = `the board took ${line.channel.name} from ${line.trueV} to ${toV} V a diode`;
    if (this.#pin) this.object('pin', `${move} while it was high`);
    if (!(toV >= 0 && toV <= DIODE_LIMIT_V)) this.object('range', move);
    const nears = (volts) => Math.abs(toV - volts) <= Math.abs(line.trueV - volts) + CODES_V;
    if (!nears(line.safeV) && !nears(line.sentV)) this.object('away', move);
    const sinceMs = performance.now() - (this.#movedAtMs.get(line) ?? Number.NEGATIVE_INFINITY);
    const stepV = (Math.max(diodeSlewVPerS, stopSlewVPerS) * stepMs) / 1000;
    const isTooFast = Math.abs(toV - Math.max(0, line.trueV)) > stepV + CODES_V || sinceMs < stepMs;
    if (diodeSlewVPerS !== 'off' && isTooFast) this.object('slew', move);
    this.#movedAtMs.set(line, performance.now());
  }

  look() {
    const nowMs = this.nowMs();
    if (nowMs - this.#disagreesSinceMs > (this.#pin ? QUIET_MS : AGREE_MS)) {
      this.object(
        'pin',
        `it has been ${this.#pin ? 'high' : 'low'} against the permit since ${this.#disagreesSinceMs}`,
      );
    }
  }

  #noteAgreement() {
    this.#disagreesSinceMs = this.#pin === this.#permit ? undefined : (this.#disagreesSinceMs ?? this.nowMs());
  }

  /** Nobody is told anything from here on. */
  onHostDeath() {
    this.#permit = this.#owesHalt = false;
    this.#noteAgreement();
  }

  expectPinLow(why: string) {
    if (this.#pin) this.object('failsafe', `the pin is high ${why}`);
  }

  expectSafe() {
    for (const line of this.tap.lines.values()) {
      if (line.ranV === undefined || line.fromSafeV(line.trueV) <= CODES_V) continue;
      this.object('failsafe', `${line.channel.name} holds ${line.trueV} V a diode with no host`);
    }
  }
}
