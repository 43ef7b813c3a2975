import { messageOf } from '../../sim/base/input-error.js';
import type { WireTrace } from '../bias-source.js';
import { DeviceError } from '../device-error.js';
import { Link } from '../link/link.js';
import { askLine, parseDecimal, rejected } from '../link/text.js';
import { garbled, LINE, type Wire } from '../link/wire.js';
import { apartDeg, type Turntable, type TurntableInfo } from '../turntable.js';

const POLL_MS = 100;
const MAX_STATE_LINES = 100;
/** Only adds the request's time on the wire to each deadline. */
const NOMINAL_BAUD = 115_200;

export interface RotctldSettings {
  /** `tcp://HOST:PORT`. */
  readonly port: string;
  /** Deadline for one exchange. */
  readonly timeoutMs: number;
  /** Deadline for one move, `settleMs` included. */
  readonly moveTimeoutMs: number;
  /** How long the azimuth must stay the same before the table counts as at rest. */
  readonly settleMs: number;
  readonly toleranceDeg: number;
  readonly trace?: WireTrace;
}

async function nextLine(wire: Wire): Promise<string> {
  return (await wire.receive(LINE)).toString('latin1').trim();
}

/** Older daemons give the limits as bare numbers, and no `done`. */
async function readLimits(wire: Wire): Promise<TurntableInfo> {
  const request = '\\dump_state\n';
  const version = await askLine(wire, request);
  if (!/^\d+$/.test(version)) throw garbled(request, version);
  const lines: string[] = [];
  const isWhole = (): boolean => (version === '0' ? lines.length === 5 : lines.at(-1) === 'done');
  while (!isWhole() && lines.length < MAX_STATE_LINES) lines.push(await nextLine(wire));
  const [minDeg, maxDeg] = [/^min_az=/, /^max_az=/].map((key, i) => parseDecimal(lines[i + 1]?.replace(key, '') ?? ''));
  if (minDeg === undefined || maxDeg === undefined || minDeg > maxDeg) throw garbled(request, lines.join('\n'));
  await wire.drain();
  return { minDeg, maxDeg };
}

/** A failure is one line, so the first is looked at before a second is waited for. */
async function readPosition(wire: Wire): Promise<{ azimuthDeg: number; elevationDeg: number }> {
  const numberIn = (line: string): number => {
    const value = parseDecimal(line);
    if (value === undefined) throw line.startsWith('RPRT') ? rejected('p\n', line) : garbled('p\n', line);
    return value;
  };
  const azimuthDeg = numberIn(await askLine(wire, 'p\n'));
  return { azimuthDeg, elevationDeg: numberIn(await nextLine(wire)) };
}

async function command(wire: Wire, request: string): Promise<void> {
  const reply = await askLine(wire, request);
  if (reply !== 'RPRT 0') throw reply.startsWith('RPRT') ? rejected(request, reply) : garbled(request, reply);
}

/** A positioner behind Hamlib's `rotctld`. Its elevation is left where it was found. */
export class RotctldTurntable implements Turntable {
  readonly #link: Link;
  #elevationDeg?: number;

  constructor(private readonly settings: RotctldSettings) {
    const { port, timeoutMs, trace } = settings;
    this.#link = new Link({ port, timeoutMs, trace, baud: NOMINAL_BAUD });
  }

  connect(signal?: AbortSignal): Promise<TurntableInfo> {
    return this.#link.connect(readLimits, () => {}, signal);
  }

  async azimuthDeg(signal?: AbortSignal): Promise<number> {
    return (await this.#link.run(readPosition, signal)).azimuthDeg;
  }

  async turnTo(azimuthDeg: number, signal?: AbortSignal): Promise<number> {
    this.#elevationDeg ??= (await this.#link.run(readPosition, signal)).elevationDeg;
    const request = `P ${azimuthDeg.toFixed(2)} ${this.#elevationDeg.toFixed(2)}\n`;
    try {
      return await this.#link.run(async (wire) => {
        await command(wire, request);
        return this.#awaitRest(wire, azimuthDeg);
      }, signal);
    } catch (error) {
      await this.#stop().catch((failure: unknown) => {
        const warning = `It could not be stopped, and may still be turning: ${messageOf(failure)}`;
        throw new DeviceError('disconnected', `${messageOf(error)} ${warning}`);
      });
      throw error;
    }
  }

  close(): Promise<void> {
    return this.#link.close();
  }

  /** `RPRT 0` only says that a move was accepted, and no arrival is announced. */
  async #awaitRest(wire: Wire, targetDeg: number): Promise<number> {
    const { moveTimeoutMs, settleMs, toleranceDeg } = this.settings;
    const giveUpMs = performance.now() + moveTimeoutMs;
    let rest: { readonly azimuthDeg: number; readonly sinceMs: number } | undefined;
    for (;;) {
      const { azimuthDeg } = await readPosition(wire);
      const nowMs = performance.now();
      // The last digit of an encoder may flicker.
      const isStill = rest && apartDeg(azimuthDeg, rest.azimuthDeg) <= toleranceDeg / 2;
      if (apartDeg(azimuthDeg, targetDeg) > toleranceDeg) rest = undefined;
      else if (!rest || !isStill) rest = { azimuthDeg, sinceMs: nowMs };
      else if (nowMs - rest.sinceMs >= settleMs) return azimuthDeg;
      if (nowMs > giveUpMs) {
        const where = `it is at ${azimuthDeg}° after ${moveTimeoutMs} ms`;
        throw new DeviceError('timeout', `It did not come to rest within ${toleranceDeg}° of ${targetDeg}°: ${where}.`);
      }
      await wire.pause(POLL_MS);
    }
  }

  /** Closing the socket does not stop a move, so a connection that has failed is opened again for this. */
  async #stop(): Promise<void> {
    const stop = (wire: Wire): Promise<void> => command(wire, 'S\n');
    await this.#link.run(stop).catch(() => this.#link.connect(stop, () => {}));
  }
}
