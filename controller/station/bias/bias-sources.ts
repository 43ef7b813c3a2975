import { setMaxListeners } from 'node:events';
import type { BiasSource } from '../../../hal/bias-source.js';
import type { Design } from '../../../sim/model/design.js';
import type { Channel } from '../../config/rig/channel.js';
import { allowedWindow, sourceProblems } from '../../config/rig/limits.js';
import type { Rig, RigTiming } from '../../config/rig/rig.js';
import type { ChannelState, LiveChannel } from '../state/array-state.js';
import { BiasFault } from './bias-fault.js';
import { IdentityPins, type RememberedSource } from './identity-pins.js';
import { pause } from './pause.js';
import { PermitPins } from './permit-pins.js';
import type { SourceSetup } from './source-connection.js';
import { SourceQueue } from './source-queue.js';

export interface BiasSourcesSetup extends Partial<Pick<SourceSetup, 'onFault' | 'onDoubt' | 'onProgress'>> {
  readonly rig: Rig;
  /** By the rig's source names. */
  readonly sources: ReadonlyMap<string, BiasSource>;
  readonly remembered?: ReadonlyMap<string, RememberedSource>;
  /** The rig's design, with any calibration. */
  design(): Design;
  /** Told the distance between a source's codes, whenever it connects. */
  onStep?(source: string, stepV: number): void;
}

type SourceJob = (queue: SourceQueue, index: number, signal: AbortSignal) => Promise<void>;

/** Faults of a source that has restarted unseen, which a new connection and another write put right. */
const AFTER_RESTART = ['drift', 'output-off', 'tripped'];

/** Two sources that fail slowly, out of step, would else keep a reset waiting for ever. */
const MAX_OVERLAP_MS = 10_000;

const ignore = (): void => {};

/** All of a rig's sources, driven side by side. */
export class BiasSources {
  readonly pins: IdentityPins;
  readonly permitPins: PermitPins;
  private readonly queues: readonly SourceQueue[];
  /** For each of the rig's channels, its place among the sources' channels laid end to end. */
  private readonly order: readonly number[];
  private readonly timing: RigTiming;
  private doubts = 0;

  constructor(setup: BiasSourcesSetup) {
    const { rig, sources, design, onFault = ignore, onDoubt = ignore, onProgress = ignore } = setup;
    this.timing = rig.timing;
    this.pins = new IdentityPins(rig, setup.remembered);
    this.queues = rig.sources.map((entry) => {
      const { name } = entry;
      const source = sources.get(name);
      if (!source) throw new Error(`No BiasSource was given for source "${name}".`);
      return new SourceQueue({
        name,
        source,
        channels: rig.channels.filter((channel) => channel.source === name),
        timing: rig.timing,
        windowOf: (channel) => allowedWindow(channel, design()),
        admit: (info) => {
          const problems = sourceProblems(rig, name, info);
          if (problems.length > 0) throw new BiasFault('range', problems.join('\n'), name);
          setup.onStep?.(name, info.stepV);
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
    const leadMs = rig.timing.permitLeadMs ?? 0;
    const connections = this.queues.map((queue) => queue.connection);
    this.permitPins = new PermitPins(connections, leadMs, connections.length === 1 && !rig.beamformer && leadMs === 0);
    const bySource = this.queues.flatMap((queue) => queue.channels);
    this.order = rig.channels.map((channel) => bySource.indexOf(channel));
  }

  /** In the rig's order. */
  get channelStates(): ChannelState[] {
    const bySource = ([] as ChannelState[]).concat(...this.queues.map((queue) => queue.channelStates));
    return this.order.map((place) => bySource[place]);
  }

  /** The lines that are not confirmed at their safe bias. */
  get liveChannels(): LiveChannel[] {
    return this.queues.flatMap((queue) => queue.liveChannels);
  }

  get unsettledMs(): number {
    return Math.max(0, ...this.queues.map((queue) => queue.unsettledMs));
  }

  async takeOver(signal: AbortSignal): Promise<void> {
    await Promise.all(this.queues.map((queue) => queue.takeOver(signal)));
  }

  /** Checks the volts of every channel on every source, and only then starts the ramps. */
  async moveTo(voltsOf: (channel: Channel) => number, signal: AbortSignal): Promise<void> {
    const targets = this.queues.map((queue) => queue.targetsFor(voltsOf));
    await this.together((queue, i, shared) => queue.moveTo(targets[i], shared), signal);
  }

  park(signal: AbortSignal): Promise<void> {
    return this.together((queue, _, shared) => queue.park(shared), signal);
  }

  /** Ends on a round in which every reading was right at once, so that none of them is old. */
  async confirm(signal: AbortSignal): Promise<void> {
    let doubts: number;
    do {
      doubts = this.doubts;
      await this.together((queue, _, shared) => queue.confirm(shared), signal);
    } while (doubts !== this.doubts);
  }

  /** Parks every source that can be reached, none waiting on another; then fails with the faults of the rest. */
  async secure(signal: AbortSignal): Promise<void> {
    const lowering = this.permitPins.beforeStop();
    if (lowering) await lowering;
    setMaxListeners(0, signal);
    const allTried = new AbortController();
    setMaxListeners(0, allTried.signal);
    const { heartbeatMs, reconnectMaxMs } = this.timing;
    const isStillWaiting = (ms: number): Promise<boolean> =>
      pause(ms, allTried.signal).then(
        () => !signal.aborted,
        () => false,
      );
    let [untried, busy, lastTriedMs] = [this.queues.length, 0, 0];
    await this.independently(async (queue) => {
      const attempt = async (isFirst: boolean): Promise<unknown> => {
        busy++;
        const failure = await queue.secure(signal).catch((error: unknown) => error);
        busy--;
        if (isFirst) [untried, lastTriedMs] = [untried - 1, performance.now()];
        if (untried === 0 && (busy === 0 || performance.now() - lastTriedMs > MAX_OVERLAP_MS)) allTried.abort();
        return failure;
      };
      let failure = await attempt(true);
      // A source that does not answer can take many seconds to fail, and the others must not be left alone meanwhile.
      while (await isStillWaiting(failure ? reconnectMaxMs : heartbeatMs)) failure = await attempt(false);
      if (failure) throw failure;
    });
    for (const queue of this.queues) queue.requireOpen();
    this.pins.noteAllConfirmed();
  }

  /** Like `secure`, as the last thing that is done with the sources; disconnects whether or not it fails. */
  close(): Promise<void> {
    return this.independently((queue) =>
      queue
        .secure()
        .catch((fault: BiasFault) => (AFTER_RESTART.includes(fault.code) ? queue.secure() : Promise.reject(fault)))
        .catch((fault: BiasFault) => {
          // An open interlock forbids a scan, but is no reason to doubt a park.
          if (fault.code !== 'interlock' || queue.liveChannels.length > 0) throw fault;
        })
        .finally(() => queue.close()),
    ).finally(() => this.permitPins.stop());
  }

  renewLimits(): void {
    for (const queue of this.queues) queue.renewLimits();
  }

  private async independently(job: (queue: SourceQueue) => Promise<void>): Promise<void> {
    const results = await Promise.allSettled(this.queues.map(job));
    const errors = results.flatMap((result) => (result.status === 'rejected' ? [result.reason] : []));
    if (errors.length > 0) throw new AggregateError(errors);
  }

  /**
   * Runs a job on every source. The first to fail calls off the others, which would else ramp on to a target that has been
   * given up: XState does not abort the signal of an actor that has failed.
   */
  private async together(job: SourceJob, signal: AbortSignal): Promise<void> {
    if (this.queues.length === 1) return job(this.queues[0], 0, signal);
    signal.throwIfAborted();
    const shared = new AbortController();
    setMaxListeners(0, shared.signal);
    const callOff = (): void => shared.abort();
    signal.addEventListener('abort', callOff, { once: true });
    try {
      await Promise.all(this.queues.map((queue, i) => job(queue, i, shared.signal)));
    } catch (error) {
      callOff();
      throw error;
    }
  }
}
