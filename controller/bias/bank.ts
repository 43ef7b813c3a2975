import { setMaxListeners } from 'node:events';
import type { BiasSource } from '../../hal/bias-source.js';
import type { Design } from '../../sim/design.js';
import type { ChannelState, LiveChannel } from '../array-state.js';
import type { Channel } from '../rig/channel.js';
import { allowedWindow, sourceProblems } from '../rig/limits.js';
import type { Rig, Timing } from '../rig/rig.js';
import { BiasFault } from './bias-fault.js';
import { Box } from './box.js';
import { IdentityPins, type RememberedSource } from './identity-pins.js';
import { pause } from './pause.js';
import type { SourceSetup } from './source-connection.js';

export interface BankSetup extends Partial<Pick<SourceSetup, 'onFault' | 'onDoubt' | 'onProgress'>> {
  readonly rig: Rig;
  /** By the rig's source names. */
  readonly sources: ReadonlyMap<string, BiasSource>;
  readonly remembered?: ReadonlyMap<string, RememberedSource>;
  /** The rig's design, with any calibration. */
  design(): Design;
}

type BoxJob = (box: Box, index: number, signal: AbortSignal) => Promise<void>;

/** Faults of a source that has restarted unseen, which a new connection and another write put right. */
const AFTER_RESTART = ['drift', 'output-off'];

const ignore = (): void => {};

/** All of a rig's boxes, driven side by side. */
export class Bank {
  readonly pins: IdentityPins;
  private readonly boxes: readonly Box[];
  /** For each of the rig's channels, its place among the boxes' channels laid end to end. */
  private readonly order: readonly number[];
  private readonly timing: Timing;
  private doubts = 0;

  constructor(setup: BankSetup) {
    const { rig, sources, design, onFault = ignore, onDoubt = ignore, onProgress = ignore } = setup;
    this.timing = rig.timing;
    this.pins = new IdentityPins(rig, setup.remembered);
    this.boxes = rig.sources.map((entry) => {
      const { name } = entry;
      const source = sources.get(name);
      if (!source) throw new Error(`No BiasSource was given for source "${name}".`);
      return new Box({
        name,
        source,
        channels: rig.channels.filter((channel) => channel.source === name),
        timing: rig.timing,
        windowOf: (channel) => allowedWindow(channel, design()),
        admit: (info) => {
          const problems = sourceProblems(rig, name, info);
          if (problems.length > 0) throw new BiasFault('range', problems.join('\n'), name);
          return this.pins.admit(entry, info.identity);
        },
        onUnreachable: () => {
          const fault = this.pins.noteUnreachable(entry);
          if (fault) onFault(fault);
        },
        onDoubt: () => {
          this.doubts++;
          onDoubt();
        },
        onFault,
        onProgress,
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

  /** The lines that are not confirmed at their safe bias. */
  get liveChannels(): LiveChannel[] {
    return this.boxes.flatMap((box) => box.liveChannels);
  }

  get unsettledMs(): number {
    return Math.max(0, ...this.boxes.map((box) => box.unsettledMs));
  }

  async takeOver(signal: AbortSignal): Promise<void> {
    await Promise.all(this.boxes.map((box) => box.takeOver(signal)));
  }

  /** Checks the volts of every channel on every box, and only then starts the ramps. */
  async moveTo(voltsOf: (channel: Channel) => number, signal: AbortSignal): Promise<void> {
    const targets = this.boxes.map((box) => box.targetsFor(voltsOf));
    await this.together((box, i, shared) => box.moveTo(targets[i], shared), signal);
  }

  park(signal: AbortSignal): Promise<void> {
    return this.together((box, _, shared) => box.park(shared), signal);
  }

  /** Ends on a round in which every reading was right at once, so that none of them is old. */
  async confirm(signal: AbortSignal): Promise<void> {
    let doubts: number;
    do {
      doubts = this.doubts;
      await this.together((box, _, shared) => box.confirm(shared), signal);
    } while (doubts !== this.doubts);
  }

  /** Parks every box that can be reached, none waiting on another; then fails with the faults of the rest. */
  async secure(signal: AbortSignal): Promise<void> {
    setMaxListeners(0, signal);
    const allTried = new AbortController();
    setMaxListeners(0, allTried.signal);
    const { heartbeatMs, reconnectMaxMs } = this.timing;
    const isStillWaiting = (ms: number): Promise<boolean> =>
      pause(ms, allTried.signal).then(
        () => !signal.aborted,
        () => false,
      );
    let untried = this.boxes.length;
    await this.independently(async (box) => {
      const attempt = (): Promise<unknown> => box.secure(signal).catch((error: unknown) => error);
      let failure = await attempt();
      if (--untried === 0) allTried.abort();
      // A box that does not answer can take many seconds to fail, and the others must not be left alone meanwhile.
      while (await isStillWaiting(failure ? reconnectMaxMs : heartbeatMs)) failure = await attempt();
      if (failure) throw failure;
    });
    for (const box of this.boxes) box.requireOpen();
    this.pins.noteAllConfirmed();
  }

  /** Like `secure`, as the last thing that is done with the sources; disconnects whether or not it fails. */
  close(): Promise<void> {
    return this.independently((box) =>
      box
        .secure()
        .catch((fault: BiasFault) => (AFTER_RESTART.includes(fault.code) ? box.secure() : Promise.reject(fault)))
        .finally(() => box.close()),
    );
  }

  renewLimits(): void {
    for (const box of this.boxes) box.renewLimits();
  }

  private async independently(job: (box: Box) => Promise<void>): Promise<void> {
    const results = await Promise.allSettled(this.boxes.map(job));
    const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
    if (errors.length > 0) throw new AggregateError(errors);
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
