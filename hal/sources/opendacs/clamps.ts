// An AD5780 or AD5791 powers up at code 0 with its output clamped to ground, and no command reports the clamp. All that
// can be seen is a set point that has fallen back to code 0, and only until the next SET overwrites it.
import type { Levels, SourceInfo } from '../../bias-source.js';
import { askForLines, parseDecimal, tryAsking } from '../../link/text.js';
import type { Wire } from '../../link/wire.js';
import { END } from './codec.js';

/** No calibration offset is this large, so a reading above it is a level. */
const MAX_OFFSET_V = 1;

/** What is known of a box's set points and clamps. It outlasts a connection, as a clamp does. */
export class ClampRecord {
  /** As last acknowledged, or confirmed by reading. */
  readonly setV = new Map<number, number>();
  readonly clamped = new Set<number>();
  /** Clamped outputs that have been given a level since, and so read like working ones. */
  readonly masked = new Set<number>();
  readonly inUse = new Set<number>();
  /** What the controller was last told, by a read-back or an acknowledgement, of each output that is not at 0 V. */
  readonly reportedLive = new Map<number, number>();
  /** Outputs that have taken a level from this process. */
  readonly written = new Set<number>();
}

/** Watches one connection for clamped outputs and frees them. An output that cannot be read never makes it fail. */
export class Clamps {
  #surveyed = false;
  /** What each output of a calibrated Giga reads at code 0. */
  #powerUpV?: readonly number[];
  /** Set points that a look for clamps found changed, and that no read-back has reported since. */
  readonly #moved = new Set<number>();
  /** Outputs whose last set command may or may not have left. */
  readonly #unacknowledged = new Set<number>();
  /** Asked last, because each may cost a wait. */
  readonly #unreadable = new Set<number>();

  constructor(
    private readonly info: SourceInfo,
    private readonly record: ClampRecord,
    private readonly box: { readonly hasOffsets: boolean; readonly mayInitialize: boolean },
  ) {}

  /**
   * Looks at the box before a write would hide a clamp, and frees it if that moves nothing.
   * @param watchful Whether to spend a query on a box that held a level when last seen.
   * @returns The outputs that it found to have fallen.
   */
  async beforeWrite(wire: Wire, levels: Levels, watchful?: boolean): Promise<number[]> {
    const { setV, clamped, masked, inUse } = this.record;
    for (const output of levels.keys()) inUse.add(output);
    const live = [...levels].filter(([, volts]) => !this.#isZero(volts));
    if (live.length === 0) return [];
    const rises = live.some(([output, volts]) => Math.abs(volts) > Math.abs(setV.get(output) ?? 0));
    const wouldMask = live.some(([output]) => clamped.has(output) && !masked.has(output));
    if (!(watchful ?? rises) && !wouldMask && this.#surveyed && this.#holding().length > 0) return [];
    const held = this.#holding();
    const outcome = await this.#survey(wire, [...levels.keys()]);
    const fallen = held.filter((output) => clamped.has(output) && inUse.has(output));
    if (outcome === 'holds a level' || !this.box.mayInitialize) return fallen;
    if (outcome === 'grounded' && (await this.#initialize(wire))) return fallen;
    // Nothing shows that any output is free, and after this write nothing could.
    for (const output of this.info.outputs) clamped.add(output);
    return fallen;
  }

  /** `volts` is about to be sent, and its acknowledgement may be lost. */
  sending(output: number, volts: number): void {
    const { setV, clamped, masked } = this.record;
    this.#unacknowledged.add(output);
    if (clamped.has(output)) masked.add(output);
    if (clamped.has(output) || this.#isZero(volts)) setV.set(output, volts);
  }

  took(output: number, volts: number): void {
    this.record.setV.set(output, volts);
    this.#unacknowledged.delete(output);
    this.record.written.delete(output);
    this.reported(output, volts);
    this.record.written.add(output);
  }

  /** The controller is being told that an output is at `volts`. */
  reported(output: number, volts: number): void {
    this.#moved.delete(output);
    if (this.#isZero(volts)) this.record.reportedLive.delete(output);
    // A park never starts further out than the level written, whatever is read later.
    else if (!this.record.written.has(output)) this.record.reportedLive.set(output, volts);
  }

  /** Those of `outputs` that are not where the controller believes. Each is named once. */
  takeMoved(outputs: Iterable<number>): number[] {
    return [...outputs].filter((output) => this.#moved.delete(output));
  }

  /** A write of 0 V goes out first, and frees the box afterwards. */
  async afterWrite(wire: Wire): Promise<void> {
    const isDue = (!this.#surveyed || this.record.clamped.size > 0) && this.#holding().length === 0;
    if (isDue && this.box.mayInitialize && (await this.#survey(wire, [])) === 'grounded') await this.#initialize(wire);
  }

  /** Takes in a read-back, and gives the level on the terminal. */
  async observe(wire: Wire, output: number, readingV: number): Promise<number> {
    const { setV, clamped, masked } = this.record;
    const isSetPoint = this.info.readBack === 'setpoint';
    if (isSetPoint && masked.has(output)) return 0;
    if (this.#agree(readingV, setV.get(output)) && !clamped.has(output)) return readingV;
    const isOffset = isSetPoint && !this.#isZero(readingV) && (await this.#isAtPowerUp(wire, output, readingV));
    // The park that follows a fall asks nothing, and would hide it.
    if ((isOffset || this.#isZero(readingV)) && this.#holding().includes(output)) await this.#isGrounded(wire, output);
    return isOffset ? 0 : readingV;
  }

  /** The outputs in use that are clamped. Reads each one that could show it. */
  async find(wire: Wire): Promise<number[]> {
    const { inUse, clamped } = this.record;
    const holding = this.#holding();
    for (const output of inUse)
      if (holding.includes(output) || clamped.has(output)) await this.#isGrounded(wire, output);
    const found = [...inUse].filter((output) => clamped.has(output));
    for (const output of found) this.reported(output, 0);
    return found;
  }

  #holding(): number[] {
    const { setV, clamped } = this.record;
    return [...setV]
      .filter(([output, volts]) => !this.#isZero(volts) && !clamped.has(output))
      .map(([output]) => output);
  }

  /** Reads outputs until one holds a level. */
  async #survey(wire: Wire, first: readonly number[]): Promise<'holds a level' | 'grounded' | 'unknown'> {
    const { setV, inUse } = this.record;
    const order = [...new Set([...this.#holding(), ...first, ...this.info.outputs])];
    order.sort((a, b) => Number(this.#unreadable.has(a)) - Number(this.#unreadable.has(b)));
    const unread: number[] = [];
    let grounded: boolean | undefined;
    for (const output of order) {
      grounded = await this.#isGrounded(wire, output);
      if (grounded === false) break;
      if (grounded === undefined) unread.push(output);
    }
    this.#surveyed = true;
    if (grounded === false || this.#holding().some((output) => unread.includes(output))) return 'holds a level';
    // A line in use whose level nobody knows must not jump. A spare output that cannot be read stops nothing.
    const mayBeLive = unread.some((output) => inUse.has(output) && !setV.has(output));
    return mayBeLive || unread.length === order.length ? 'unknown' : 'grounded';
  }

  /** It frees every output and sets it to 0 V. If it fails, the clamps stay on record and the next check says so. */
  async #initialize(wire: Wire): Promise<boolean> {
    const { setV, clamped, masked } = this.record;
    const ask = (): Promise<true | undefined> =>
      tryAsking(wire, `INITIALIZE${END}`, (reply) => reply === 'INITIALIZATION COMPLETE' || undefined);
    for (const [output, reportedV] of this.record.reportedLive) {
      // An ADC with an offset shows a level where there is none.
      const isMeasured = this.info.readBack === 'measured';
      const nowV = isMeasured ? await tryAsking(wire, `GET_ADC,${output}${END}`, parseDecimal) : undefined;
      if (!this.#agree(reportedV, nowV)) this.#moved.add(output);
    }
    this.record.reportedLive.clear();
    // Only the reply may have been lost. Asking again now moves nothing, and later it would.
    if (!(await ask()) && !(await ask())) return false;
    clamped.clear();
    masked.clear();
    for (const output of this.info.outputs) setV.set(output, 0);
    return true;
  }

  /** Whether the terminal is at 0 V; undefined if it cannot be read. Notes a set point that has fallen. */
  async #isGrounded(wire: Wire, output: number): Promise<boolean | undefined> {
    const { setV, clamped, masked, inUse } = this.record;
    if (masked.has(output)) return true;
    const knownV = setV.get(output);
    const volts = await this.#confirmed(wire, `GET_DAC,${output}`, knownV ?? 0);
    if (volts === undefined) {
      this.#unreadable.add(output);
      return undefined;
    }
    const isAsKnown = this.#agree(volts, knownV);
    const hasChanged = knownV !== undefined && !isAsKnown;
    if (hasChanged && inUse.has(output) && !this.#unacknowledged.has(output)) this.#moved.add(output);
    if (this.#isZero(volts) || (!isAsKnown && (await this.#isAtPowerUp(wire, output, volts)))) {
      if (hasChanged) clamped.add(output);
      setV.set(output, 0);
      return true;
    }
    clamped.delete(output);
    setV.set(output, volts);
    if (this.#surveyed || this.info.readBack !== 'measured' || !inUse.has(output)) return false;
    // On connecting, the ADC shows a clamp that an earlier level has hidden.
    const measuredV = await this.#confirmed(wire, `GET_ADC,${output}`, volts);
    return measuredV !== undefined && this.#isZero(measuredV) && !this.#agree(measuredV, volts);
  }

  /** A reading that is not the one expected counts only once three in a row agree. */
  async #confirmed(wire: Wire, query: string, expectedV: number): Promise<number | undefined> {
    let [lastV, agreeing] = [Number.NaN, 0];
    for (let reading = 0; reading < 5; reading++) {
      const volts = await tryAsking(wire, query + END, parseDecimal);
      if (volts === undefined || this.#agree(volts, expectedV)) return volts;
      agreeing = this.#agree(volts, lastV) ? agreeing + 1 : 1;
      if (agreeing === 3) return volts;
      lastV = volts;
    }
    return undefined;
  }

  /** A Giga reads gain × (the code's volts + offset). `INQUIRY_OSG` lists every offset, then every gain. */
  async #isAtPowerUp(wire: Wire, output: number, readingV: number): Promise<boolean> {
    if (!this.box.hasOffsets || Math.abs(readingV) > MAX_OFFSET_V) return false;
    if (!this.#powerUpV) {
      const words = (await askForLines(wire, `INQUIRY_OSG${END}`)).join(' ').split(/\s+/);
      const values = words.map(parseDecimal).filter((value) => value !== undefined);
      const count = this.info.outputs.length;
      const offsetsV = values.length === 2 * count ? values.slice(0, count) : [];
      this.#powerUpV = offsetsV.map((offsetV, index) => offsetV * values[count + index]);
    }
    return this.#agree(readingV, this.#powerUpV[output]);
  }

  #isZero(volts: number): boolean {
    return this.#agree(volts, 0);
  }

  #agree(volts: number, otherV: number | undefined): boolean {
    return otherV !== undefined && Math.abs(volts - otherV) <= this.info.toleranceV;
  }
}
