import { setMaxListeners } from 'node:events';
import type { BiasSource } from '../../hal/bias-source.js';
import type { Design } from '../../sim/design.js';
import type { ChannelState, LiveChannel } from '../array-state.js';
import type { Channel } from '../rig/channel.js';
import { allowedWindow, sourceProblems } from '../rig/limits.js';
import type { Rig } from '../rig/rig.js';
import type { BiasFault } from './bias-fault.js';
import { Box } from './box.js';

export interface BankSetup {
  readonly rig: Rig;
  /** By the rig's source names. */
  readonly sources: ReadonlyMap<string, BiasSource>;
  /** The rig's design, with any calibration. */
  design(): Design;
  onFault(fault: BiasFault): void;
  onStep(): void;
}

type BoxJob = (box: Box, index: number, signal: AbortSignal) => Promise<void>;

/** All of a rig's boxes, driven side by side. */
export class Bank {
  private readonly boxes: readonly Box[];
  /** For each of the rig's channels, its place among the boxes' channels laid end to end. */
  private readonly order: readonly number[];

  constructor({ rig, sources, design, onFault, onStep }: BankSetup) {
    this.boxes = rig.sources.map(({ name }) => {
      const source = sources.get(name);
      if (!source) throw new Error(`No BiasSource was given for source "${name}".`);
      return new Box({
        name,
        source,
        channels: rig.channels.filter((channel) => channel.source === name),
        timing: rig.timing,
        windowOf: (channel) => allowedWindow(channel, design()),
        problemsWith: (info) => sourceProblems(rig, name, info),
        onFault,
        onStep,
      });
    });
    const byBox = this.boxes.flatMap((box) => box.channels);
    this.order = rig.channels.map((channel) => byBox.indexOf(channel));
  }

  /** In the rig's order. */
  get channelStates(): ChannelState[] {
    const byBox = ([] as ChannelState[]).concat(...this.boxes.map((box) => box.channelStates));
    return this.order.map((place) => byBox[place]);
  }

  get liveChannels(): LiveChannel[] {
    return this.boxes.flatMap((box) => box.liveChannels);
  }

  get identities(): Map<string, string> {
    return new Map(this.boxes.flatMap(({ name, identity }) => (identity === undefined ? [] : [[name, identity]])));
  }

  get unsettledMs(): number {
    return Math.max(0, ...this.boxes.map((box) => box.unsettledMs));
  }

  async takeOver(signal: AbortSignal): Promise<void> {
    await Promise.all(this.boxes.map((box) => box.takeOver(signal)));
  }

  /** Checks the volts of every channel on every box, and only then starts the ramps. */
  async moveTo(voltsOf: (channel: Channel) => number, signal: AbortSignal): Promise<void> {
    const levels = this.boxes.map((box) => box.levelsFor(voltsOf));
    await this.together((box, i, shared) => box.ramp(levels[i], true, shared), signal);
  }

  async park(signal: AbortSignal): Promise<void> {
    await this.together(async (box, _, shared) => box.ramp(box.safeLevels(), false, shared), signal);
  }

  confirm(signal: AbortSignal): Promise<void> {
    return this.together((box, _, shared) => box.confirm(shared), signal);
  }

  /** Parks every box that can be reached, none waiting on another; then fails with the faults of the rest. */
  async secure(signal: AbortSignal): Promise<void> {
    setMaxListeners(0, signal);
    const results = await Promise.allSettled(this.boxes.map((box) => box.secure(signal)));
    const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
    if (errors.length > 0) throw new AggregateError(errors);
    for (const box of this.boxes) box.connected();
  }

  renewGuards(): void {
    for (const box of this.boxes) box.renewGuards();
  }

  async close(): Promise<void> {
    await Promise.all(this.boxes.map((box) => box.close()));
  }

  /**
   * Runs a job on every box. The first to fail calls off the others, which would else ramp on to a goal that has been
   * given up: XState does not abort the signal of an actor that has failed.
   */
  private async together(job: BoxJob, signal: AbortSignal): Promise<void> {
    if (this.boxes.length === 1) return job(this.boxes[0], 0, signal);
    signal.throwIfAborted();
    const shared = new AbortController();
    setMaxListeners(0, shared.signal);
    const callOff = (): void => shared.abort();
    signal.addEventListener('abort', callOff, { once: true });
    try {
      await Promise.all(this.boxes.map((box, i) => job(box, i, shared.signal)));
    } catch (error) {
      callOff();
      throw error;
    }
  }
}
