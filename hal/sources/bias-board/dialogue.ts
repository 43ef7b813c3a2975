import type { Levels, OutputLimits, SourceInfo } from '../../bias-source.js';
import { DeviceError } from '../../device-error.js';
import { until } from '../../link/framing.js';
import type { Dialogue } from '../../link/linked-source.js';
import { garbled, type Wire } from '../../link/wire.js';
import {
  type BoardGreeting,
  crc16,
  decodeFrame,
  encodeFrame,
  encodeLevels,
  STATUS,
  TRIPS,
  words,
  wordsIn,
} from './codec.js';

const FRAME = until('\0', 256);
const LAST_CODE = 0xffff;
const OUTPUTS_A_FRAME = 8;
/** A board that was sent anything this lately needs no frame just to keep it waiting. */
const FRESH_MS = 50;
/** The registers that a check brought serve a read that follows at once. */
const SAME_MOMENT_MS = 2;
const RAMP_POLL_MS = 2;
const LONGEST_RAMP_MS = 60_000;

const REFUSALS = [
  'for no reason that it gave',
  'as malformed',
  'because it has no limits for that output',
  'as outside its limits',
  'because it has tripped',
  'because its outputs are still moving',
  "because the limits that it holds are not this rig's",
];

/** Why a board has tripped. */
export function tripError(status: number): DeviceError {
  const trip = (cause: string): DeviceError => new DeviceError('tripped', `The board tripped: ${cause}.`);
  if (status & STATUS.interlockOpen) return new DeviceError('interlock', 'The interlock is open.');
  if (status & STATUS.interlock) return new DeviceError('interlock', 'The interlock was opened.');
  if (status & STATUS.dacLost) return trip('its DAC lost power, or does not answer');
  return trip(status & STATUS.restarted ? 'it restarted' : 'it heard nothing from this computer for too long');
}

/** What outlasts a connection. */
export interface BoardMemory {
  readonly watchdogMs: number;
  /** The board on which any trip is news, because we cleared its earlier ones. */
  armedId?: string;
  /** The limits that this process last sent whole. */
  sentLimits?: string;
}

/** One connection to a board. */
export class BoardDialogue implements Dialogue {
  /** Whether the permit pin may be high. */
  mayPermit: boolean;
  /** From the latest reply. */
  status: number;
  #number: number;
  #heldChecksum: number;
  /** Trips from before this connection, which arming clears. */
  #oldTrips = TRIPS;
  #limits?: ReadonlyMap<number, OutputLimits>;
  #armedWith?: ReadonlyMap<number, OutputLimits>;
  #sentAtMs = Number.NEGATIVE_INFINITY;
  #checked?: { readonly codes: number[]; readonly atMs: number };

  constructor(
    public info: SourceInfo,
    private readonly greeting: BoardGreeting,
    private readonly memory: BoardMemory,
  ) {
    this.status = greeting.status;
    this.mayPermit = !!(greeting.status & STATUS.permit);
    this.#number = greeting.number;
    this.#heldChecksum = greeting.limitsChecksum;
  }

  /** Lets the board end a ramp of its own, so that readings show where the outputs stay. */
  async begin(wire: Wire): Promise<void> {
    await this.#awaitRest(wire);
    this.#oldTrips = this.status & TRIPS;
    if (!this.#oldTrips || this.memory.armedId !== this.greeting.id) return;
    this.info = { ...this.info, tripped: tripError(this.status) };
  }

  setLimits(limits: ReadonlyMap<number, OutputLimits>): void {
    this.#limits = limits;
  }

  quantise(volts: number): number {
    return this.#voltsOf(this.#codeOf(volts));
  }

  async write(wire: Wire, levels: Levels): Promise<void> {
    await this.#arm(wire);
    const codes = new Map([...levels].map(([output, volts]) => [output, this.#codeOf(volts)]));
    await this.#ask(wire, 'S', encodeLevels(codes, this.greeting.outputCount));
    await this.#awaitRest(wire);
  }

  async read(wire: Wire, outputs: readonly number[]): Promise<Levels> {
    const checked = this.#checked;
    this.#checked = undefined;
    const isFresh = checked && performance.now() - checked.atMs < SAME_MOMENT_MS;
    const codes = isFresh ? checked.codes : await this.#readCodes(wire);
    return new Map(outputs.map((output) => [output, this.#voltsOf(codes[output])]));
  }

  async check(wire: Wire): Promise<void> {
    await this.#arm(wire);
    const codes = await this.#readCodes(wire);
    if (this.status & (this.#limits ? TRIPS : STATUS.interlockOpen)) throw tripError(this.status);
    this.#checked = { codes, atMs: performance.now() };
  }

  async renew(wire: Wire, isPermitted: () => boolean): Promise<void> {
    const permit = isPermitted();
    if (!permit && !this.mayPermit && performance.now() - this.#sentAtMs < FRESH_MS) return;
    this.mayPermit ||= permit;
    await this.#ask(wire, 'P', [Number(permit)]);
    if (!permit && this.mayPermit) throw new DeviceError('rejected', 'The board did not lower its permit pin.');
  }

  #codeOf(volts: number): number {
    return Math.max(0, Math.min(LAST_CODE, Math.round(volts / this.info.stepV) + this.greeting.zeroCode));
  }

  #voltsOf(code: number): number {
    return (code - this.greeting.zeroCode) * this.info.stepV;
  }

  async #readCodes(wire: Wire): Promise<number[]> {
    return wordsIn(await this.#ask(wire, 'R', [], 2 * this.greeting.outputCount));
  }

  async #awaitRest(wire: Wire): Promise<void> {
    const giveUpMs = performance.now() + LONGEST_RAMP_MS;
    while (this.status & STATUS.moving) {
      if (performance.now() > giveUpMs) throw new DeviceError('timeout', 'The board is still ramping after a minute.');
      await wire.pause(RAMP_POLL_MS);
      await this.#ask(wire, 'P', [0]);
    }
  }

  /** Gives the board the newest limits, unless it has them, and clears the trips that have been told. */
  async #arm(wire: Wire): Promise<void> {
    const [limits, { memory }] = [this.#limits, this];
    if (!limits || limits === this.#armedWith) return;
    const stepMs = Math.min(LAST_CODE, Math.ceil(Math.max(0, ...[...limits.values()].map((each) => each.stepMs))));
    const timing = words(stepMs, memory.watchdogMs);
    const rows = this.info.outputs.map((output) => this.#rowOf(limits.get(output)));
    const table = [...timing, ...rows.flat()];
    const checksum = crc16(table);
    if (checksum !== this.#heldChecksum || table.join() !== memory.sentLimits) {
      memory.sentLimits = undefined;
      for (let first = 0; first < rows.length; first += OUTPUTS_A_FRAME) {
        await this.#ask(wire, 'L', [...timing, first, ...rows.slice(first, first + OUTPUTS_A_FRAME).flat()]);
      }
      [this.#heldChecksum, memory.sentLimits] = [checksum, table.join()];
    }
    memory.armedId = this.greeting.id;
    await this.#ask(wire, 'A', [this.#oldTrips, ...words(checksum)]);
    this.#oldTrips &= this.status;
    if (this.#oldTrips) memory.armedId = undefined;
    this.#armedWith = limits;
  }

  #rowOf(limits: OutputLimits | undefined): number[] {
    if (!limits) return words(0, 0, 0, 0);
    const maxStep = Math.max(1, Math.min(LAST_CODE, Math.floor(limits.maxStepV / this.info.stepV + 1e-6)));
    return words(...[limits.minV, limits.maxV, limits.safeV].map((volts) => this.#codeOf(volts)), maxStep);
  }

  /** One exchange. It fails on a trip that is news, and gives what follows the status byte. */
  async #ask(wire: Wire, type: string, payload: readonly number[], replyLength = 0): Promise<Buffer> {
    const number = this.#number;
    const request = encodeFrame(type, number, payload);
    this.#checked = undefined;
    await wire.send(request);
    [this.#number, this.#sentAtMs] = [(number + 1) >>> 0, performance.now()];
    let bytes = await wire.receive(FRAME);
    // The last reply, or what is left of it, may come a second time.
    if (!decodeFrame(bytes, number) && !decodeFrame(bytes, 0)) bytes = await wire.receive(FRAME);
    const reply = decodeFrame(bytes, number);
    if (reply?.type !== type.toLowerCase() || reply.payload.length === 0) {
      const rejection = decodeFrame(bytes, 0);
      if (rejection?.type !== 'n') throw garbled(request, bytes);
      if (rejection.payload[0] & STATUS.restarted) throw tripError(STATUS.restarted);
      throw new DeviceError('garbled', 'The board received a damaged frame.');
    }
    const [status, reason] = reply.payload;
    [this.status, this.mayPermit] = [status, !!(status & STATUS.permit)];
    const isRefused = status & STATUS.refused;
    if (status & TRIPS & (isRefused ? TRIPS : ~this.#oldTrips)) throw tripError(status);
    if (isRefused) throw new DeviceError('rejected', `The board refused a command ${REFUSALS[reason] ?? REFUSALS[0]}.`);
    if (reply.payload.length !== 1 + replyLength) throw garbled(request, bytes);
    return reply.payload.subarray(1);
  }
}
