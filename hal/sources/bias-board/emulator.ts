import { InputError } from '../../../sim/base/input-error.js';
import type { Load } from '../../bias-source.js';
import type { EmulatedDevice, Reply } from '../../emulation/device.js';
import type { FaultOptions, OutputFault } from '../../emulation/faults.js';
import { CommandFailure, OutputBank } from '../../emulation/output-bank.js';
import { numberOutputs } from '../../link/linked-source.js';
import { type BoardFrame, crc16, decodeFrame, encodeFrame, STATUS, words, wordsIn } from './codec.js';
import { type BiasBoardOptions, DAC_MODELS, type DacModel } from './options.js';

/** As firmware/bias_board/settings.h comes. */
const DACS = {
  ad5370: { count: 40, spanMv: 20_000, zeroCode: 0x8000 },
  ad5372: { count: 32, spanMv: 20_000, zeroCode: 0x8000 },
  ltc2688: { count: 16, spanMv: 10_000, zeroCode: 0 },
};
const REFUSAL = { malformed: 1, noLimits: 2, outside: 3, tripped: 4, moving: 5, otherLimits: 6 };
/** About what the built image needs to set or to read one output. */
const WORK_MS_AN_OUTPUT = 0.05;

export const DEFAULT_DAC: DacModel = 'ltc2688';

/** `span` is for standing in for a board whose settings.h has been changed. */
export type EmulatedBoardOptions = BiasBoardOptions & {
  readonly span?: { readonly spanMv: number; readonly zeroCode: number };
};

/** An emulated board's id: the rig's `identity` where that can be one. */
export function emulatedId({ identity = '' }: BiasBoardOptions): string {
  return (/[\da-f]{4,8}/i.exec(identity)?.[0] ?? '').padEnd(8, '0');
}

/** A model of the firmware that needs no compiler. The tests hold it to the built image's replies. */
class BoardModel implements EmulatedDevice {
  readonly #dac: (typeof DACS)[DacModel];
  readonly #bank: OutputBank;
  /** Low, high, safe and largest step of each output. */
  readonly #limits: number[][];
  readonly #levels: number[];
  /** By output on its way: its target, and whether the host asked for it. */
  readonly #moves = new Map<number, { code: number; isCommanded: boolean }>();
  #timing = [0, 0];
  #partial = Buffer.alloc(0);
  #starts = 0;
  #number = 0x9e3779b1;
  #trips: number = STATUS.restarted;
  #permit = false;
  #isInterlockOpen = false;
  #heardAtMs = 0;
  #steppedAtMs = Number.NEGATIVE_INFINITY;
  #timer?: NodeJS.Timeout;

  constructor(
    private readonly options: EmulatedBoardOptions,
    private readonly load: Load,
  ) {
    this.#dac = { ...DACS[options.dac ?? DEFAULT_DAC], ...options.span };
    this.#bank = new OutputBank(numberOutputs(0, this.#dac.count), load);
    this.#limits = this.#bank.outputs.map(() => [0, 0, 0, 0]);
    this.#levels = this.#bank.outputs.map(() => this.#dac.zeroCode);
  }

  receive(bytes: Buffer, reply: Reply): void {
    let held = Buffer.concat([this.#partial, bytes]);
    for (let end = held.indexOf(0); end >= 0; end = held.indexOf(0)) {
      if (end > 0) this.#answer(held.subarray(0, end), reply);
      held = held.subarray(end + 1);
    }
    this.#partial = held.subarray(0, 256);
  }

  /** The microcontroller alone restarts. The DAC holds its levels, and the limits survive. */
  reset(): void {
    this.#partial = Buffer.alloc(0);
    this.#number = Math.imul(++this.#starts + 1, 0x9e3779b1) >>> 0;
    this.#trips = 0;
    this.#trip(STATUS.restarted);
    this.#heardAtMs = performance.now();
    this.#poll();
  }

  openInterlock(): void {
    this.#isInterlockOpen = true;
    this.#poll();
  }

  inject(fault: OutputFault, options: FaultOptions, seed: number): void {
    if (fault === 'off') throw new InputError('The outputs of this device cannot be switched off or clamped.');
    if (fault === 'drift') this.#bank.nudge(options.volts ?? 1, options.output);
    else this.#bank.inject(fault, options, seed);
  }

  recover(): void {
    this.#isInterlockOpen = false;
    this.#bank.recover();
  }

  close(): void {
    clearTimeout(this.#timer);
  }

  get #status(): number {
    const { permit, moving, interlockOpen } = STATUS;
    const pins = (this.#permit ? permit : 0) | (this.#isInterlockOpen ? interlockOpen : 0);
    return this.#trips | pins | (this.#moves.size > 0 ? moving : 0);
  }

  get #checksum(): number {
    return crc16(words(...this.#timing, ...this.#limits.flat()));
  }

  get #stepV(): number {
    return this.#dac.spanMv / 1000 / 65_536;
  }

  #answer(encoded: Buffer, reply: Reply): void {
    this.#poll();
    const hello = decodeFrame(encoded, 0);
    const frame = decodeFrame(encoded, this.#number);
    if (hello?.type === 'H' && hello.payload.length === 8) reply(this.#greeting(hello.payload));
    else if (!frame) reply(encodeFrame('n', 0, [this.#status]));
    else {
      const outcome = this.#obey(frame);
      if (!this.#permit) this.#heardAtMs = performance.now();
      this.#poll();
      const data = Array.isArray(outcome) ? [this.#status, ...outcome] : [this.#status | STATUS.refused, outcome];
      const workMs = (WORK_MS_AN_OUTPUT * Math.max(data.length, frame.payload.length)) / 2;
      reply(encodeFrame(frame.type.toLowerCase(), this.#number, data), workMs);
      this.#number = (this.#number + 1) >>> 0;
    }
  }

  #greeting(tag: Buffer): Buffer {
    const { count, spanMv, zeroCode } = this.#dac;
    const model = DAC_MODELS.indexOf(this.options.dac ?? DEFAULT_DAC) + 1;
    const who = [...Buffer.from('TCDA'), ...tag, 1, ...Buffer.from(emulatedId(this.options))];
    const state = [Math.min(1, this.#starts), ...words(this.#number, this.#number >>> 16, this.#checksum)];
    const payload = [this.#status, ...who, ...state, model, count, ...words(spanMv, zeroCode)];
    return Buffer.concat([Buffer.of(0), encodeFrame('h', 0, payload)]);
  }

  /** Gives the reply's data, or the reason for a refusal. */
  #obey({ type, payload }: BoardFrame): number[] | number {
    if (type === 'L') return this.#takeLimits(payload);
    if (type === 'S') return this.#takeLevels(payload);
    if (type === 'R' && payload.length === 0) return this.#read();
    if (type === 'A' && payload.length === 3) {
      if (this.#timing[1] === 0) return REFUSAL.noLimits;
      if (payload.readUInt16LE(1) !== this.#checksum) return REFUSAL.otherLimits;
      this.#trips &= ~payload[0];
      return [];
    }
    if (type !== 'P' || payload.length !== 1 || payload[0] > 1) return REFUSAL.malformed;
    if (payload[0] && this.#trips) return REFUSAL.tripped;
    if (payload[0] && this.#moves.size > 0) return REFUSAL.moving;
    this.#heardAtMs = performance.now();
    this.#setPermit(payload[0] === 1);
    return [];
  }

  #takeLimits(payload: Buffer): number[] | number {
    const [first, count] = [payload[4], (payload.length - 5) / 8];
    if (!Number.isInteger(count) || first + count > this.#dac.count) return REFUSAL.malformed;
    const rows = numberOutputs(0, count).map((row) => wordsIn(payload.subarray(5 + 8 * row, 13 + 8 * row)));
    if (rows.some(([low, high, safe]) => safe < low || safe > high)) return REFUSAL.outside;
    this.#setPermit(false);
    this.#timing = wordsIn(payload.subarray(0, 4));
    this.#limits.splice(first, count, ...rows);
    for (const [output, { code }] of this.#moves) {
      const [low, high, , maxStep] = this.#limits[output];
      if (!maxStep || code < low || code > high) this.#moves.delete(output);
    }
    return [];
  }

  #takeLevels(payload: Buffer): number[] | number {
    const maskLength = this.#dac.count / 8;
    const chosen = this.#bank.outputs.filter((output) => (payload[output >> 3] >> (output % 8)) & 1);
    if (payload.length !== maskLength + 2 * chosen.length) return REFUSAL.malformed;
    const codes = wordsIn(payload.subarray(maskLength));
    for (const [index, output] of chosen.entries()) {
      const [low, high, safe, maxStep] = this.#limits[output];
      if (!maxStep) return REFUSAL.noLimits;
      if (codes[index] < low || codes[index] > high) return REFUSAL.outside;
      if (this.#trips && codes[index] !== safe) return REFUSAL.tripped;
    }
    this.#setPermit(false);
    for (const [index, output] of chosen.entries()) this.#moves.set(output, { code: codes[index], isCommanded: true });
    return [];
  }

  #read(): number[] | number {
    const bank = this.#bank;
    const codeOf = (volts: number): number => Math.round(volts / this.#stepV) + this.#dac.zeroCode;
    try {
      const codes = bank.outputs.map((output) => codeOf(bank.report(output, bank.setPointV(output))));
      return words(...codes.map((code) => Math.max(0, Math.min(0xffff, code))));
    } catch (error) {
      if (error instanceof CommandFailure) return REFUSAL.malformed;
      throw error;
    }
  }

  #setPermit(high: boolean): void {
    if (high !== this.#permit) this.load.permit?.(high);
    this.#permit = high;
  }

  /** The outputs in use that are neither at their safe level nor on their way to it. */
  get #biased(): number[] {
    return this.#bank.outputs.filter((output) => {
      const [, , safe, maxStep] = this.#limits[output];
      return maxStep > 0 && (this.#moves.get(output)?.code ?? this.#levels[output]) !== safe;
    });
  }

  #trip(cause: number): void {
    this.#setPermit(false);
    this.#trips |= cause;
    for (const output of this.#biased) this.#moves.set(output, { code: this.#limits[output][2], isCommanded: false });
  }

  #poll(): void {
    const [nowMs, [stepMs, watchdogMs]] = [performance.now(), this.#timing];
    if (this.#isInterlockOpen) this.#trip(STATUS.interlock);
    const isAtStake = this.#permit || this.#moves.size > 0 || this.#biased.length > 0;
    const quietInMs = this.#heardAtMs + watchdogMs - nowMs;
    if (isAtStake && quietInMs <= 0) this.#trip(STATUS.hostQuiet);
    if (this.#moves.size > 0 && nowMs - this.#steppedAtMs >= stepMs) this.#step(nowMs);
    clearTimeout(this.#timer);
    if (this.#moves.size === 0 && !(isAtStake && quietInMs > 0)) return;
    const waitMs = this.#moves.size > 0 ? this.#steppedAtMs + stepMs - nowMs : quietInMs;
    this.#timer = setTimeout(() => this.#poll(), Math.ceil(waitMs));
    // A simulated clock may give a plain number.
    this.#timer.unref?.();
  }

  #step(nowMs: number): void {
    this.#steppedAtMs = nowMs;
    for (const [output, { code, isCommanded }] of this.#moves) {
      const [[low, high, , maxStep], level] = [this.#limits[output], this.#levels[output]];
      const next = Math.max(low, Math.min(high, Math.max(level - maxStep, Math.min(level + maxStep, code))));
      const volts = (next - this.#dac.zeroCode) * this.#stepV;
      this.#levels[output] = next;
      if (next === code) this.#moves.delete(output);
      try {
        if (next === code && isCommanded) this.#bank.set(output, volts);
        else this.#bank.nudge(volts - this.#bank.setPointV(output), output);
      } catch (error) {
        // A DAC cannot refuse a word: it only fails to follow.
        if (!(error instanceof CommandFailure)) throw error;
      }
    }
  }
}

export function biasBoardEmulator(options: EmulatedBoardOptions, load: Load): EmulatedDevice {
  return new BoardModel(options, load);
}
