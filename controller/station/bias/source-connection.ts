import { type BiasSource, maxVOf, type OutputLimits, type SourceInfo } from '../../../hal/bias-source.js';
import type { Channel, VoltageWindow } from '../../config/rig/channel.js';
import type { RigTiming } from '../../config/rig/rig.js';
import { BiasFault } from './bias-fault.js';
import { BiasOutput } from './bias-output.js';
import { ChannelLimiter } from './channel-limiter.js';
import { stepLimit } from './ramp.js';

export interface SourceSetup {
  readonly name: string;
  readonly source: BiasSource;
  readonly channels: readonly Channel[];
  readonly timing: RigTiming;
  windowOf(channel: Channel): VoltageWindow;
  /** Throws if the identified device may not serve these channels. Says whether the last run left it parked. */
  admit(info: SourceInfo): { readonly wasParked: boolean };
  /** A fault that no caller is waiting to hear of. */
  onFault(fault: BiasFault): void;
  /** The source was unplugged, or did not connect. */
  onUnreachable(): void;
  /** A reading disagreed with what was written, and is being taken again. */
  onDoubt(): void;
  /** Levels or readings changed in the course of a job. */
  onProgress(): void;
}

/** An output and the level to write to it. */
export type OutputStep = readonly [BiasOutput, number];

/** The device gets the pace of a stop, which is the fastest that the rig allows. */
function limitsOf({ channel, limiter, safeLevel }: BiasOutput, timing: RigTiming, info: SourceInfo): OutputLimits {
  const { maxStep, stepMs } = stepLimit(channel, timing, info.stepV, 'stop');
  const [minV, maxV] = [limiter.nearestAllowed(info.minV), limiter.nearestAllowed(info.maxV)];
  return { minV, maxV, safeV: safeLevel, maxStepV: maxStep, stepMs };
}

/** One source and its outputs, over any number of connections. `write` is the only way to the outputs. */
export class SourceConnection {
  readonly outputs: readonly BiasOutput[];
  writtenAtMs = Number.NEGATIVE_INFINITY;
  checkedAtMs = Number.NEGATIVE_INFINITY;
  readAtMs = Number.NEGATIVE_INFINITY;
  /** The shortest time that a write has taken, for each output in it. */
  quickestWriteMs = Number.POSITIVE_INFINITY;
  private connected: SourceInfo | undefined;

  constructor(readonly setup: SourceSetup) {
    this.outputs = setup.channels.map((channel) => new BiasOutput(channel));
  }

  get isOpen(): boolean {
    return this.connected !== undefined;
  }

  /** Fails unless the source is connected. */
  get info(): SourceInfo {
    const { name } = this.setup;
    if (!this.connected) throw new BiasFault('disconnected', `Source "${name}" is not connected.`, name);
    return this.connected;
  }

  /** Time still to wait after the last write. */
  get unsettledMs(): number {
    return Math.max(0, this.writtenAtMs + this.setup.timing.settleMs - performance.now());
  }

  /** Identifies the device, unless it is connected. Writes nothing. */
  async open(signal?: AbortSignal): Promise<void> {
    if (this.connected) return;
    const { name, source, admit, onFault, onUnreachable } = this.setup;
    const loseSight = (): void => {
      for (const output of this.outputs) output.lostSight();
    };
    try {
      await source.close();
      const info = await source.connect((error) => {
        this.forget();
        const isGone = error.code === 'disconnected';
        if (isGone) loseSight();
        onFault(BiasFault.from(error, name));
        if (isGone) onUnreachable();
      }, signal);
      const { wasParked } = admit(info);
      this.setLimits(info);
      if (wasParked) for (const output of this.outputs) output.assumeParked();
      if (info.readBack === 'acknowledged' || info.tripped) loseSight();
      this.connected = info;
      if (info.tripped) onFault(BiasFault.from(info.tripped, name));
    } catch (error) {
      loseSight();
      if (!signal?.aborted) onUnreachable();
      throw error;
    }
  }

  /** Takes up new limits after a calibration. */
  renewLimits(): void {
    if (this.connected) this.setLimits(this.connected);
  }

  async close(): Promise<void> {
    this.forget();
    await this.setup.source.close();
  }

  async check(signal?: AbortSignal): Promise<void> {
    await this.source.check(signal);
    this.checkedAtMs = performance.now();
  }

  /** Reads `outputs` once, and gives those that disagree with their set point. */
  async read(outputs: readonly BiasOutput[], signal?: AbortSignal): Promise<BiasOutput[]> {
    const readings = await this.source.read(
      outputs.map(({ channel }) => channel.output),
      signal,
    );
    this.readAtMs = performance.now();
    return outputs.filter((output) => !output.observe(readings.get(output.channel.output)));
  }

  /** @param watchful Whether the driver may first look for a fault, and refuse. A park goes on regardless. */
  async write(steps: readonly OutputStep[], watchful: boolean, signal?: AbortSignal): Promise<void> {
    signal?.throwIfAborted();
    const { source } = this;
    const levels = new Map<number, number>();
    for (const [output, level] of steps) {
      output.limiter.check(level);
      levels.set(output.channel.output, level);
    }
    for (const [output, level] of steps) output.sending(level);
    const startMs = performance.now();
    try {
      await source.write(levels, signal, watchful);
    } finally {
      this.writtenAtMs = performance.now();
    }
    this.quickestWriteMs = Math.min(this.quickestWriteMs, (this.writtenAtMs - startMs) / steps.length);
    for (const [output, level] of steps) output.took(level);
  }

  private get source(): BiasSource {
    return this.info && this.setup.source;
  }

  private setLimits(info: SourceInfo): void {
    const { source, windowOf, timing } = this.setup;
    const quantise = (level: number): number => source.quantise(level);
    for (const output of this.outputs) {
      const own = { ...info, maxV: maxVOf(info, output.channel.output) };
      output.setLimits(new ChannelLimiter(output.channel, windowOf(output.channel), own, quantise), info);
    }
    source.failsafe?.setLimits(
      new Map(this.outputs.map((output) => [output.channel.output, limitsOf(output, timing, info)])),
    );
  }

  private forget(): void {
    this.connected = undefined;
    for (const output of this.outputs) output.disconnected();
  }
}
