import {
  AVRClock,
  AVREEPROM,
  AVRIOPort,
  AVRSPI,
  AVRTimer,
  AVRUSART,
  AVRWatchdog,
  avrInstruction,
  CPU,
  clockConfig,
  EEPROMMemoryBackend,
  PinState,
  portBConfig,
  portDConfig,
  spiConfig,
  timer0Config,
  usart0Config,
  watchdogConfig,
} from 'avr8js';
import type { DacChip } from './dac-chips.js';
import { UNO_RAM_BYTES } from './image.js';

const CLOCK_HZ = 16e6;
const CYCLES_A_MS = CLOCK_HZ / 1000;
const RAM_START = 0x100;
const SLEEP_OPCODE = 0x9588;
/** One count of the millisecond timer. */
const IDLE_CYCLES = 64;
const MAX_WAITING_BYTES = 65_536;
const ID_ADDRESS = 4;
/** Bits of port B, and of port D. */
const [CLR, LDAC, SELECT] = [0, 1, 2];
const [INTERLOCK, PERMIT] = [2, 7];

/** What is wired to a simulated Uno. */
export interface UnoWiring {
  dac: DacChip;
  onByte(byte: number): void;
  onPermit(high: boolean): void;
  /** The DAC was sent a word, or one of its pins changed. */
  onDac(word?: number): void;
}

/** An ATmega328P in avr8js, wired as in docs/bench/bias-board.md, with its pull-up and pull-down resistors and no bootloader. */
export class SimulatedUno {
  cpu!: CPU;
  readonly #flash = new Uint16Array(16_384);
  readonly #eeprom = new EEPROMMemoryBackend(1024);
  #usart!: AVRUSART;
  #portD!: AVRIOPort;
  #waiting: number[] = [];
  #isInterlockOpen = false;
  #isAsleep = false;
  #permit = false;

  /** @param id As if a host had already given the board one. */
  constructor(
    image: Uint8Array,
    readonly wiring: UnoWiring,
    id = '',
  ) {
    new Uint8Array(this.#flash.buffer).set(image);
    this.#eeprom.memory.set(Buffer.from(id), ID_ADDRESS);
    this.reset();
  }

  /** Simulated time since it was first powered. */
  get nowMs(): number {
    return this.cpu.cycles / CYCLES_A_MS;
  }

  /** The bytes arrive one by one, at the baud rate that the firmware has set. */
  send(bytes: Uint8Array): void {
    if (this.#waiting.length < MAX_WAITING_BYTES) for (const byte of bytes) this.#waiting.push(byte);
  }

  setInterlock(isOpen: boolean): void {
    this.#isInterlockOpen = isOpen;
    this.#portD.setPin(INTERLOCK, isOpen);
  }

  /** Every pin floats and every register is cleared. Memory is kept, unless the power went. */
  reset(keepsMemory = true): void {
    const before: CPU | undefined = this.cpu;
    const cpu = new CPU(this.#flash, UNO_RAM_BYTES);
    cpu.cycles = before?.cycles ?? 0;
    if (before && keepsMemory) cpu.data.set(before.data.subarray(RAM_START), RAM_START);
    else cpu.data.fill(0xa5, RAM_START);
    this.cpu = cpu;
    new AVRTimer(cpu, timer0Config);
    new AVREEPROM(cpu, this.#eeprom);
    new AVRWatchdog(cpu, watchdogConfig, new AVRClock(cpu, CLOCK_HZ, clockConfig));
    this.#usart = new AVRUSART(cpu, usart0Config, CLOCK_HZ);
    this.#usart.onByteTransmit = (byte) => this.wiring.onByte(byte);
    this.#portD = new AVRIOPort(cpu, portDConfig);
    this.#portD.addListener(() => this.#showPermit());
    this.#wireDac(cpu);
    this.setInterlock(this.#isInterlockOpen);
    this.#showPermit();
    [this.#waiting, this.#isAsleep] = [[], false];
  }

  runUntil(untilMs: number): void {
    const untilCycles = untilMs * CYCLES_A_MS;
    while (this.cpu.cycles < untilCycles) {
      const { cpu } = this;
      if (this.#waiting.length > 0 && this.#usart.writeByte(this.#waiting[0])) this.#waiting.shift();
      if (this.#isAsleep) cpu.cycles += IDLE_CYCLES;
      else {
        this.#isAsleep = this.#flash[cpu.pc] === SLEEP_OPCODE;
        avrInstruction(cpu);
      }
      const { pc } = cpu;
      // avr8js would take an interrupt straight after SEI, where the chip first runs one more instruction.
      if (!this.#isAsleep && this.#flash[pc] === SLEEP_OPCODE) continue;
      cpu.tick();
      if (cpu.pc === pc) continue;
      this.#isAsleep = false;
      // Its watchdog resets the processor alone.
      if (cpu.pc === 0) this.reset();
    }
  }

  #showPermit(): void {
    const high = this.#portD.pinState(PERMIT) === PinState.High;
    if (high !== this.#permit) this.wiring.onPermit(high);
    this.#permit = high;
  }

  #wireDac(cpu: CPU): void {
    const { wiring } = this;
    const port = new AVRIOPort(cpu, portBConfig);
    const spi = new AVRSPI(cpu, spiConfig, CLOCK_HZ);
    const isLow = (bit: number): boolean => port.pinState(bit) === PinState.Low;
    let bytes: number[] = [];
    let pins = 0;
    spi.onTransfer = (byte) => {
      // avr8js swaps the two bits of the mode's number.
      const mode = [0, 2, 1, 3][spi.spiMode];
      if (!isLow(SELECT) || mode !== wiring.dac.spiMode || spi.dataOrder !== 'msbFirst') return 0xff;
      return (wiring.dac.reply >> (24 - 8 * bytes.push(byte))) & 0xff;
    };
    port.addListener(() => {
      if (!isLow(SELECT) && bytes.length > 0) {
        const word = bytes.length === 3 ? Buffer.from(bytes).readUIntBE(0, 3) : undefined;
        bytes = [];
        if (word !== undefined) wiring.dac.take(word);
        wiring.onDac(word);
      }
      const now = Number(isLow(LDAC)) + 2 * Number(isLow(CLR));
      if (now === pins) return;
      pins = now;
      wiring.dac.setPins(isLow(LDAC), isLow(CLR));
      wiring.onDac();
    });
  }
}
