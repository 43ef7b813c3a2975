import { times } from '../../../sim/base/complex.js';
import { type ErrorTerms, withErrors } from '../../../sim/calibration/one-port.js';
import { delayed, gammaAt } from '../../../sim/calibration/reflection.js';
import type { EmulatedDevice, Reply } from '../../emulation/device.js';
import { type Probe, readProbe } from '../../vna.js';
import { encodeRecord, MODE, OPCODE, REGISTER } from './codec.js';

const FIFO_SLOTS = 128;
/** Far quicker than the real thing. */
const POINT_MS = 0.02;

/** Registers f0 to f4. */
const VERSIONS = { litevna: [2, 1, 2, 2, 2], 'nanovna-v2': [2, 1, 3, 1, 3] } as const;

/** A bridge and receivers with no correction at all. The figures are made up, but of a usual size. */
function bridgeErrors(frequencyHz: number): ErrorTerms {
  return {
    directivity: delayed(0.08, frequencyHz, 0.4e-9),
    sourceMatch: delayed(0.12, frequencyHz, 0.9e-9),
    tracking: delayed(0.9 / (1 + frequencyHz / 2e10), frequencyHz, 1.5e-9),
  };
}

const NO_ERRORS: ErrorTerms = {
  directivity: { re: 0, im: 0 },
  sourceMatch: { re: 0, im: 0 },
  tracking: { re: 1, im: 0 },
};

/** Bytes in the command that `bytes` begins with. */
function commandLength([opcode, , count = 0]: Buffer): number {
  if (opcode === OPCODE.nothing || opcode === OPCODE.indicate) return 1;
  if (opcode >= OPCODE.read1 && opcode <= OPCODE.read4) return 2;
  if (opcode >= OPCODE.write1 && opcode <= OPCODE.write8) return 2 + 2 ** (opcode - OPCODE.write1);
  return opcode === OPCODE.writeFifo ? 3 + count : 3;
}

/** Like the firmware, it fills its FIFO as soon as there is room, and so holds old data until the host empties it. */
export class LiteVnaEmulator implements EmulatedDevice {
  readonly #registers = Buffer.alloc(256 + 8);
  #pending = Buffer.alloc(0);
  /** The FIFO, and after it the point that is being measured. */
  #records: Buffer[] = [];
  #index = 0;

  constructor(
    private readonly model: keyof typeof VERSIONS,
    private readonly probe: Probe,
  ) {
    this.reset();
  }

  reset(): void {
    this.#forgetSweep();
    this.#pending = Buffer.alloc(0);
    this.#records = [];
    this.#fill(FIFO_SLOTS + 1);
  }

  receive(bytes: Buffer, reply: Reply): void {
    let rest = Buffer.concat([this.#pending, bytes]);
    for (let length = commandLength(rest); rest.length >= length; length = commandLength(rest)) {
      this.#run(rest.subarray(0, length), reply);
      rest = rest.subarray(length);
    }
    this.#pending = rest;
    this.#fill(FIFO_SLOTS + 1);
  }

  #forgetSweep(): void {
    this.#registers.fill(0).set(VERSIONS[this.model], REGISTER.variant);
    this.#registers.writeBigUInt64LE(100_000_000n, REGISTER.startHz);
    this.#registers.writeBigUInt64LE(8_000_000n, REGISTER.stepHz);
    this.#registers.writeUInt16LE(101, REGISTER.points);
  }

  #run(command: Buffer, reply: Reply): void {
    const [opcode, register, count] = command;
    if (opcode === OPCODE.indicate) {
      reply('2');
    } else if (opcode >= OPCODE.read1 && opcode <= OPCODE.read4) {
      reply(this.#registers.subarray(register, register + 2 ** (opcode - OPCODE.read1)));
    } else if (opcode === OPCODE.readFifo && register === REGISTER.fifo) {
      this.#fill(count);
      reply(Buffer.concat(this.#records.splice(0, count)), count * POINT_MS);
    } else if (opcode >= OPCODE.write1 && opcode <= OPCODE.write8) {
      this.#write(register, command.subarray(2));
    }
  }

  #write(register: number, data: Buffer): void {
    const isChange = !data.equals(this.#registers.subarray(register, register + data.length));
    this.#registers.set(data, register);
    if (register === REGISTER.mode && data[0] === MODE.leaveUsb) this.#forgetSweep();
    // Emptying the FIFO spares the point that is being measured; a new sweep setting drops that point alone.
    if (register === REGISTER.fifo) this.#records = this.#records.slice(FIFO_SLOTS);
    else if (isChange) this.#records = this.#records.slice(0, FIFO_SLOTS);
  }

  #fill(count: number): void {
    const points = Math.max(1, this.#registers.readUInt16LE(REGISTER.points));
    const indices = Array.from({ length: Math.max(0, count - this.#records.length) }, () => this.#index++ % points);
    if (indices.length === 0) return;
    const [startHz, stepHz] = [REGISTER.startHz, REGISTER.stepHz].map((at) =>
      Number(this.#registers.readBigUInt64LE(at)),
    );
    const frequencyHz = indices.map((index) => startHz + index * stepHz);
    const reading = this.probe.read(frequencyHz);
    const through = readProbe(this.probe, 'transmission', frequencyHz);
    const corrects = this.model === 'litevna' && this.#registers[REGISTER.mode] === MODE.corrected;
    indices.forEach((index, point) => {
      // The open firmware fixes its reference wave; a LiteVNA is not known to.
      const reference = delayed(2 ** 30, frequencyHz[point], this.model === 'litevna' ? 3e-9 : 0);
      const errors = corrects ? NO_ERRORS : bridgeErrors(frequencyHz[point]);
      const reflected = times(withErrors(gammaAt(reading, point), errors), reference);
      const transmitted = times(times(gammaAt(through, point), errors.tracking), reference);
      this.#records.push(encodeRecord({ index, reference, reflected, transmitted }));
    });
  }
}
