import type { BiasSource, SourceInfo } from '../../hal/bias-source.js';
import type { ChannelState, LiveChannel } from '../array-state.js';
import { type Channel, sourceLevel, type VoltageWindow } from '../rig/channel.js';
import type { Timing } from '../rig/rig.js';
import { BiasFault } from './bias-fault.js';
import { Guard } from './guard.js';
import { Output } from './output.js';
import { pause } from './pause.js';

export interface BoxSetup {
  readonly name: string;
  readonly source: BiasSource;
  readonly channels: readonly Channel[];
  readonly timing: Timing;
  windowOf(channel: Channel): VoltageWindow;
  /** Why the identified device cannot serve its channels, if it cannot. */
  problemsWith(info: SourceInfo): string[];
  /** A fault that no caller is waiting to hear of. */
  onFault(fault: BiasFault): void;
  /** A ramp took a step and has more to go. */
  onStep(): void;
}

interface Connection {
  readonly info: SourceInfo;
  readonly outputs: readonly Output[];
  /** Least time between two steps of a ramp; 0 if no channel has a slew limit. */
  readonly stepMs: number;
}

/** Faults after which the connection is kept. A drift is not one: the device may have restarted. */
const LINK_IS_SOUND = ['overload', 'unsafe'];

/** One source and its channels. Jobs run one at a time, and `write` is the only way to the outputs. */
export class Box {
  identity: string | undefined;
  private connection: Connection | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  private writtenAtMs = Number.NEGATIVE_INFINITY;
  private checkedAtMs = Number.NEGATIVE_INFINITY;
  private readAtMs = Number.NEGATIVE_INFINITY;
  /** The outputs as last connected, from a drift until a read-back agrees again. */
  private drifting: readonly Output[] | undefined;

  constructor(private readonly setup: BoxSetup) {}

  get name(): string {
    return this.setup.name;
  }

  get liveChannels(): LiveChannel[] {
    return this.channelStates.flatMap(({ name, readBackV }, i) =>
      readBackV !== null && Math.abs(readBackV - this.channels[i].safeV) < 0.1
        ? []
        : [{ name, source: this.name, lastKnownV: readBackV }],
    );
  }

  get channels(): readonly Channel[] {
    return this.setup.channels;
  }

  get channelStates(): ChannelState[] {
    if (this.connection) return this.connection.outputs.map((output) => output.state);
    return this.channels.map(({ name }) => ({ name, commandedV: null, readBackV: null }));
  }

  /** Time still to wait after the last write. */
  get unsettledMs(): number {
    return Math.max(0, this.writtenAtMs + this.setup.timing.settleMs - performance.now());
  }

  /** Identifies the device if it is not connected, then reads what its outputs hold. Writes nothing. */
  takeOver(signal?: AbortSignal): Promise<void> {
    return this.run(async () => {
      if (!this.connection) await this.connect(signal);
      await this.read(signal);
    }, signal);
  }

  /** The checked source level of each channel, for the volts that `voltsOf` wants at the array. */
  levelsFor(voltsOf: (channel: Channel) => number): number[] {
    return this.connected().outputs.map(({ channel, guard }) => guard.levelFor(voltsOf(channel)));
  }

  /** Tolerances and calibration may put `safeV` just outside the limits; the nearest allowed level then stands in. */
  safeLevels(): number[] {
    return this.connected().outputs.map(({ channel, guard }) =>
      guard.nearestAllowed(sourceLevel(channel, channel.safeV)),
    );
  }

  /**
   * Steps every output to its level within the slew limit.
   * @param watchful Whether a drift at the start or an overload on the way is a fault. A park goes on regardless.
   */
  ramp(levels: readonly number[], watchful: boolean, signal?: AbortSignal): Promise<void> {
    return this.run(async () => {
      const { outputs, stepMs } = this.connected();
      const { heartbeatMs } = this.setup.timing;
      const isLong = outputs.some((output, i) => output.stepToward(levels[i]) !== levels[i]);
      if (isLong && this.unsettledMs === 0 && performance.now() - Math.max(this.writtenAtMs, this.readAtMs) > stepMs) {
        const drift = await this.read(signal);
        if (watchful) this.refuseDrift(drift);
      }
      while (outputs.some((output, i) => !output.isAt(levels[i]))) {
        const waitMs = this.writtenAtMs + stepMs - performance.now();
        if (waitMs > 0) await pause(waitMs, signal);
        if (watchful && performance.now() - this.checkedAtMs > heartbeatMs) await this.check(signal);
        const moving = outputs.flatMap((output, i) =>
          output.isAt(levels[i]) ? [] : [[output, output.stepToward(levels[i])] as const],
        );
        await this.write(moving, signal);
        if (isLong) this.setup.onStep();
      }
    }, signal);
  }

  /** Fails unless the device answers, flags no overload and reads back what was written. */
  confirm(signal?: AbortSignal): Promise<void> {
    return this.run(async () => {
      await this.check(signal);
      this.refuseDrift(await this.read(signal));
    }, signal);
  }

  /** Takes over, ramps to the safe bias and confirms it. */
  async secure(signal?: AbortSignal): Promise<void> {
    await this.takeOver(signal);
    await this.ramp(this.safeLevels(), false, signal);
    await pause(this.unsettledMs, signal);
    await this.confirm(signal);
  }

  /** Takes up new limits after a calibration. */
  renewGuards(): void {
    if (!this.connection) return;
    for (const output of this.connection.outputs) output.guard = this.guardFor(output.channel, this.connection.info);
  }

  async close(): Promise<void> {
    this.connection = undefined;
    await this.setup.source.close();
  }

  /**
   * Runs `job` after the one before it. A link that failed is closed, so nothing more goes out on it. Closing a port
   * can take seconds: the next job waits for that, but the fault does not.
   */
  private run(job: () => Promise<void>, signal?: AbortSignal): Promise<void> {
    let closing: Promise<void> | undefined;
    const result = this.queue.then(async () => {
      signal?.throwIfAborted();
      try {
        await job();
      } catch (error) {
        if (signal?.aborted && error === signal.reason) throw error;
        const fault = BiasFault.from(error, this.setup.name, this.channels);
        if (!LINK_IS_SOUND.includes(fault.code)) closing = this.close().catch(() => undefined);
        // Whoever started an aborted job no longer listens, but the fault must not go unseen.
        if (signal?.aborted) this.setup.onFault(fault);
        throw fault;
      }
    });
    this.queue = result.catch(() => closing);
    return result;
  }

  /** Fails unless the source is connected. */
  connected(): Connection {
    const { name } = this.setup;
    if (!this.connection) throw new BiasFault('disconnected', `Source "${name}" is not connected.`, name);
    return this.connection;
  }

  private guardFor(channel: Channel, info: SourceInfo): Guard {
    return new Guard(channel, this.setup.windowOf(channel), info, (level) => this.setup.source.quantise(level));
  }

  private async connect(signal?: AbortSignal): Promise<void> {
    const { name, source, timing } = this.setup;
    await source.close();
    const info = await source.connect((error) => {
      this.connection = undefined;
      this.setup.onFault(BiasFault.from(error, name));
    }, signal);
    const problems = this.setup.problemsWith(info);
    if (problems.length > 0) throw new BiasFault('range', problems.join('\n'), name);
    const outputs = this.channels.map(
      (channel, i) => new Output(channel, this.guardFor(channel, info), info, timing.stepMs, this.drifting?.[i]),
    );
    this.identity = info.identity;
    this.drifting &&= outputs;
    this.connection = { info, outputs, stepMs: Math.max(0, ...outputs.map((output) => output.stepMs)) };
  }

  private refuseDrift(drift: readonly string[]): void {
    if (drift.length > 0) throw new BiasFault('drift', drift.join(' '), this.setup.name);
    this.drifting = undefined;
  }

  private async check(signal?: AbortSignal): Promise<void> {
    this.connected();
    await this.setup.source.check(signal);
    this.checkedAtMs = performance.now();
  }

  /** Reads every output, and words each disagreement with what was written. */
  private async read(signal?: AbortSignal): Promise<string[]> {
    const { outputs } = this.connected();
    const readings = await this.setup.source.read(
      outputs.map(({ channel }) => channel.output),
      signal,
    );
    this.readAtMs = performance.now();
    const drift: string[] = [];
    for (const output of outputs) {
      const { name, commandedV } = output.state;
      if (output.observe(readings.get(output.channel.output))) continue;
      if (commandedV !== null) this.drifting = outputs;
      const volts = (value: number | null): string => (value === null ? 'nothing' : `${value.toFixed(3)} V`);
      drift.push(`${name} reads back ${volts(output.state.readBackV)} but was set to ${volts(commandedV)}.`);
    }
    return drift;
  }

  private async write(steps: readonly (readonly [Output, number])[], signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    this.connected();
    const levels = new Map<number, number>();
    for (const [output, level] of steps) {
      output.guard.check(level);
      levels.set(output.channel.output, level);
    }
    for (const [output, level] of steps) output.sending(level);
    try {
      await this.setup.source.write(levels, signal);
    } finally {
      this.writtenAtMs = performance.now();
    }
    for (const [output, level] of steps) output.took(level);
  }
}
