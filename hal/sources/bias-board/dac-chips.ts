// The DACs as their pins see them. They decode SPI words from the data sheets' tables, and share nothing with the firmware.
import type { DacModel } from './options.js';

export interface DacChip {
  /** As the data sheet numbers it: 2 × CPOL + CPHA. */
  readonly spiMode: number;
  /** What each output carries. */
  readonly volts: readonly number[];
  /** What the chip shifts out during the next word. */
  readonly reply: number;
  /** A whole 24-bit word, at the rise of the select line. */
  take(word: number): void;
  /** Whether each pin is low, which is its active level. */
  setPins(isLdacLow: boolean, isClrLow: boolean): void;
}

const LTC2688_SPANS_V = [
  [0, 5],
  [0, 10],
  [-5, 5],
  [-10, 10],
  [-15, 15],
];

class Ltc2688 implements DacChip {
  readonly spiMode = 0;
  volts = Array<number>(16).fill(0);
  reply = 0;
  /** The codes, and then the settings. */
  readonly #registers = Array<number>(32).fill(0);

  take(word: number): void {
    const command = word >> 16;
    this.reply = command & 0x80 ? (this.#registers[command & 0x7f] ?? 0) : 0;
    if (command < 0x20) this.#registers[command] = word & 0xffff;
    else if (command === 0x7c) this.#update();
    else if (command < 0x80) throw new Error(`The LTC2688 model has no command ${command.toString(16)}.`);
  }

  setPins(isLdacLow: boolean, isClrLow: boolean): void {
    if (isClrLow) this.#registers.fill(0);
    if (isLdacLow || isClrLow) this.#update();
  }

  #update(): void {
    this.volts = this.volts.map((_, output) => {
      const [minV, maxV] = LTC2688_SPANS_V[this.#registers[16 + output] & 7];
      return minV + ((maxV - minV) * this.#registers[output]) / 65_536;
    });
  }
}

const AD537X_REFERENCE_V = 5;

/** With the gain and offset trims as they power up. */
class Ad537x implements DacChip {
  readonly spiMode = 1;
  reply = 0;
  readonly #offsets = [0x1555, 0x1555];
  readonly #inputs: number[];
  #loaded: number[];
  #isGrounded = false;

  constructor(count: number) {
    this.#inputs = Array<number>(count).fill(4 * 0x1555);
    this.#loaded = [...this.#inputs];
  }

  get volts(): number[] {
    return this.#loaded.map((code, output) => {
      const offset = this.#offsets[output < 8 ? 0 : 1];
      return this.#isGrounded ? 0 : (4 * AD537X_REFERENCE_V * (code - 4 * offset)) / 65_536;
    });
  }

  take(word: number): void {
    const [mode, address, data] = [word >> 22, (word >> 16) & 0x3f, word & 0xffff];
    this.reply = 0;
    if (mode === 3 && address - 8 in this.#inputs) this.#inputs[address - 8] = data;
    else if (mode === 0 && (address === 2 || address === 3)) this.#offsets[address - 2] = data & 0x3fff;
    else if (mode === 0 && address === 5)
      this.reply = this.#offsets[(data >> 7) - 0x102] ?? this.#inputs[(data >> 7) - 8];
    else if (word !== 0) throw new Error(`The AD537x model has no word ${word.toString(16)}.`);
  }

  setPins(isLdacLow: boolean, isClrLow: boolean): void {
    if (isClrLow) this.#isGrounded = true;
    else if (isLdacLow) [this.#loaded, this.#isGrounded] = [[...this.#inputs], false];
  }
}

/** A chip that has just been powered. */
export function dacChip(model: DacModel): DacChip {
  return model === 'ltc2688' ? new Ltc2688() : new Ad537x(model === 'ad5370' ? 40 : 32);
}
