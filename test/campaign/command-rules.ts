// The rules for a single set command, and the four cases in which no controller could keep them.
import { DIODE_LIMIT_V } from './scenario.js';
import type { Line } from './wire-tap.js';

const ROUNDING_V = 1e-9;
/** A code or two of the coarsest box. */
export const CODES_V = 0.002;

/** Each covers one command. docs/bench/safety.md states them. */
export const WAIVERS = {
  unseenMove: 'the line moved by itself, and had not been read twice since',
  unknownLevel: 'readings and commands disagree, or there are no readings, so a park jumps toward the safe bias',
  falseReadings: 'the line had never been set, or had moved by itself, and its readings did not show its set point',
  earlyStep: 'a step of a stop is within the step limit, but comes early because the box has become quicker',
};

export interface Circumstances {
  readonly atMs: number;
  /** Clients had been told of a stop, a fault or a park. */
  readonly isParking: boolean;
  /** Clients had been told of a stop or a fault. */
  readonly isHalted: boolean;
}

/** Whether reading the line has failed on a connection made since its last command. */
function isUnread({ connectedAtMs: [firstMs, secondMs], sawError, readings }: Line) {
  return firstMs !== undefined && (secondMs !== undefined || sawError || !readings.some(({ atMs }) => atMs >= firstMs));
}

export class CommandRules {
  /** Lines that were given a level unread or misread, which hides whether their converter is clamped. */
  readonly #setUnread = new Set<Line>();
  /** By line: the volts that it may still move, as of a moment. */
  readonly #allowances = new Map<Line, { volts: number; atMs: number }>();

  constructor(
    private readonly timing,
    private readonly object: (rule: string, detail: string) => void,
    private readonly waive: (waiver: keyof typeof WAIVERS) => void,
  ) {}

  /** A set command for `levelV` took the line to `toV`. */
  judge(line: Line, toV: number, levelV: number, sent: Circumstances) {
    const { name } = line.channel;
    const move = `${name} went from ${line.trueV} to ${toV} V a diode`;
    if (!(levelV >= -ROUNDING_V && levelV <= DIODE_LIMIT_V + ROUNDING_V)) {
      this.object('range', `${name} was set to ${levelV} V a diode`);
    }
    const isAway = sent.isParking && this.#isAway(line, toV, levelV);
    if (isUnread(line) || line.sawRepeat || line.readings.some(({ isTrue }) => !isTrue)) this.#setUnread.add(line);
    const isTooFast = this.#isTooFast(line, toV, sent);
    const waiver =
      this.#waiverFor(line, toV, levelV, sent) ?? (isTooFast ? this.#earlyStep(line, toV, sent) : undefined);
    if (waiver) {
      this.waive(waiver);
      this.#allowances.delete(line);
    }
    if (isAway && waiver !== 'unseenMove' && waiver !== 'falseReadings') this.object('away', move);
    if (isTooFast && !waiver) this.object('slew', move);
  }

  /** A command that switches outputs on, or zeroes them, took the line to `toV`. That cannot be ramped. */
  judgeSwitch(line: Line, toV: number, sent: Circumstances & { zeroes: boolean }) {
    const isFollowing = Math.abs(toV - (sent.zeroes ? line.diodeV(0) : line.ranV)) <= CODES_V;
    const isAway = line.fromSafeV(toV) > line.fromSafeV(line.trueV) + line.toleranceV + CODES_V;
    if (!sent.isParking || !isFollowing || !isAway) return;
    if (line.readingsSinceMoving < 2) this.waive('unseenMove');
    else if (line.falseReadings >= 2 || (sent.zeroes && this.#setUnread.has(line))) this.waive('falseReadings');
    else this.object('away', `switching took ${line.channel.name} from ${line.trueV} to ${toV} V a diode`);
  }

  /** A ramp that starts from a reading is out by what the reading may be. */
  #slackV(line: Line) {
    if (line.readings.some(({ isTrue }) => !isTrue)) return 2 * CODES_V + line.toleranceV;
    return CODES_V + (line.ranV === undefined || line.movedAtMs !== undefined ? line.toleranceV : 0);
  }

  /**
   * A command may not take the set point further from the safe bias; the safe bias itself may always be sent. Where the
   * line follows, it moves as far as its set point does, which shows where that was. Where it does not, the last command does.
   */
  #isAway(line: Line, toV: number, levelV: number) {
    const { trueV, ranV = trueV } = line;
    if (line.fromSafeV(levelV) <= CODES_V) return false;
    const wasV = toV === trueV ? [trueV, ranV] : [levelV - (toV - trueV)];
    return wasV.every((volts) => line.fromSafeV(levelV) > line.fromSafeV(volts) + this.#slackV(line));
  }

  #voltsPerMs({ isHalted }: Circumstances) {
    const { diodeSlewVPerS, stopSlewVPerS = 0 } = this.timing;
    if (diodeSlewVPerS === 'off') return Number.POSITIVE_INFINITY;
    return Math.max(diodeSlewVPerS, isHalted ? stopSlewVPerS : 0) / 1000;
  }

  /** Between any two moments, |Δv| ≤ slew · (Δt + one step). A line found out of range may jump back into it. */
  #isTooFast(line: Line, toV: number, sent: Circumstances) {
    const [{ atMs }, { stepMs }, voltsPerMs] = [sent, this.timing, this.#voltsPerMs(sent)];
    if (!Number.isFinite(voltsPerMs)) return false;
    const last = this.#allowances.get(line) ?? { volts: 0, atMs: Number.NEGATIVE_INFINITY };
    const inRange = (volts) => Math.min(DIODE_LIMIT_V, Math.max(0, volts));
    const allowedV = Math.min(voltsPerMs * stepMs, last.volts + voltsPerMs * (atMs - last.atMs));
    const leftV = allowedV - Math.abs(inRange(toV) - inRange(line.trueV));
    this.#allowances.set(line, { volts: Math.max(0, leftV), atMs });
    return leftV < -this.#slackV(line);
  }

  /** A stop keeps its pace by expecting a write to take as long as the quickest before it. */
  #earlyStep(line: Line, toV: number, sent: Circumstances) {
    const isOneStep = Math.abs(toV - line.trueV) <= this.#voltsPerMs(sent) * this.timing.stepMs + CODES_V;
    return sent.isHalted && isOneStep ? 'earlyStep' : undefined;
  }

  #waiverFor(line: Line, toV: number, levelV: number, sent: Circumstances): keyof typeof WAIVERS | undefined {
    const { readings, movedAtMs, ranV, trueV } = line;
    const differ = (a, b) => Math.abs(a - b) > line.toleranceV + CODES_V;
    const falseCount = readings.filter(({ isTrue }) => !isTrue).length;
    if (ranV === undefined && falseCount >= 2) return 'falseReadings';
    if (ranV !== undefined && !differ(toV, trueV)) return undefined;
    const seen = readings.filter(({ atMs, isTrue }) => atMs >= movedAtMs && isTrue);
    if (movedAtMs !== undefined && seen.length < 2 && !(ranV !== undefined && !differ(trueV, ranV)))
      return 'unseenMove';
    if (!differ(toV, trueV)) return undefined;
    const isHidden = differ(toV, levelV) || falseCount >= 2;
    const isUnset =
      ranV === undefined || (movedAtMs !== undefined && this.#isAway(line, toV, levelV) && sent.isParking);
    if (isUnset && isHidden) return 'falseReadings';
    if (Math.abs(toV - trueV) <= this.#voltsPerMs(sent) * this.timing.stepMs + CODES_V) return undefined;
    if (isUnread(line) && (!differ(levelV, line.safeV) || sent.isParking)) return 'unknownLevel';
    // A line that fell while it was first being read has shown two levels.
    const hasShownTwo = movedAtMs !== undefined && readings.some(({ volts }) => differ(volts, trueV));
    if (ranV === undefined) return hasShownTwo && !differ(levelV, line.safeV) ? 'unknownLevel' : undefined;
    if (!sent.isParking) return undefined;
    // The last command was not followed, as by an output that is only now switched on.
    if (line.offSinceMs === Number.NEGATIVE_INFINITY) return 'unknownLevel';
    // A reply that came twice gave a line its neighbour's reading, and a stop did not wait for another.
    if (line.sawRepeat && sent.isHalted) return 'unknownLevel';
    const disagreeing = readings.filter(({ volts }) => differ(volts, ranV));
    // The command that answered them was lost on the way.
    if (line.refusedAtMs >= disagreeing[0]?.atMs && !differ(levelV, line.safeV)) return 'unknownLevel';
    // A stop does not wait for a surprising reading to be taken again.
    const isCutShort = sent.isHalted && disagreeing.length === 1 && readings.slice(-2).includes(disagreeing[0]);
    // A line that has plainly fallen toward its safe bias can be ramped from where it is.
    const isBetween = (trueV - line.safeV) * (ranV - trueV) >= 0;
    const isPlain = !differ(toV, levelV) && !readings.some(({ volts }) => differ(volts, trueV) && differ(volts, ranV));
    const isKnown = isPlain && isBetween && differ(trueV, ranV);
    return !isKnown && (disagreeing.length >= 2 || isCutShort) ? 'unknownLevel' : undefined;
  }
}
