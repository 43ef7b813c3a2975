import type { Channel } from '../../config/rig/channel.js';
import type { ChannelState, LiveChannel } from '../state/array-state.js';
import { BiasFault } from './bias-fault.js';
import { Ramp } from './ramp.js';
import { ReadBack, survey } from './read-back.js';
import { Securing } from './secure.js';
import { type OutputStep, SourceConnection, type SourceSetup } from './source-connection.js';

/** Faults after which the connection is kept. A drift is not one: the device may have restarted. */
const LINK_IS_SOUND = ['overload', 'unsafe'];

/** One source and its channels. Jobs run one at a time. */
export class SourceQueue {
  readonly connection: SourceConnection;
  private readonly readBack: ReadBack;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly setup: SourceSetup) {
    this.connection = new SourceConnection(setup);
    this.readBack = new ReadBack(this.connection);
  }

  get channels(): readonly Channel[] {
    return this.setup.channels;
  }

  get channelStates(): ChannelState[] {
    return this.connection.outputs.map((output) => output.state);
  }

  get liveChannels(): LiveChannel[] {
    return this.connection.outputs.flatMap((output) => output.live ?? []);
  }

  get unsettledMs(): number {
    return this.connection.unsettledMs;
  }

  /** Identifies the device, then finds what its outputs hold. Writes nothing. */
  takeOver(signal?: AbortSignal): Promise<void> {
    const { connection } = this;
    return this.run(async () => {
      await connection.open(signal);
      await survey(connection, connection.outputs, signal);
    }, signal);
  }

  /** The checked source level of each channel, for the volts that `voltsOf` wants at the array. */
  targetsFor(voltsOf: (channel: Channel) => number): OutputStep[] {
    this.requireOpen();
    return this.connection.outputs.map((output) => [output, output.limiter.levelFor(voltsOf(output.channel))]);
  }

  /** Steps every output to its target. A drift at the start or an overload on the way is a fault. */
  moveTo(targets: readonly OutputStep[], signal?: AbortSignal): Promise<void> {
    const { connection } = this;
    const { outputs } = connection;
    return this.run(async () => {
      const ramp = new Ramp(connection, targets, 'normal');
      if (ramp.needsReading || outputs.some((output) => output.isInDoubt)) {
        await this.readBack.confirm(outputs, signal);
      }
      await ramp.run(async (steps) => {
        const isDue = performance.now() - connection.checkedAtMs > this.setup.timing.heartbeatMs;
        // An output's first level on a connection switches it on, so a check before that would find it off.
        if (isDue && outputs.every((output) => output.isCommanded)) await connection.check(signal);
        await connection.write(steps, true, signal);
      }, signal);
    }, signal);
  }

  /** Steps every output to its safe bias, whatever the readings or flags say. */
  park(signal?: AbortSignal): Promise<void> {
    const { connection } = this;
    const { outputs } = connection;
    const plan = (): Ramp =>
      new Ramp(
        connection,
        outputs.map((output) => [output, output.safeLevel]),
        'normal',
      );
    return this.run(async () => {
      if (plan().needsReading || outputs.some((output) => output.isInDoubt)) await survey(connection, outputs, signal);
      await plan().run((steps) => connection.write(steps, false, signal), signal);
    }, signal);
  }

  /** Fails unless the device answers, flags no overload and reads back what was written. */
  confirm(signal?: AbortSignal): Promise<void> {
    return this.run(async () => {
      await this.connection.check(signal);
      await this.readBack.confirm(this.connection.outputs, signal);
    }, signal);
  }

  /** Reconnects if need be, takes every output that can be written to its safe bias, and confirms it. */
  secure(signal?: AbortSignal): Promise<void> {
    const job = (): Promise<void> => new Securing(this.connection, this.readBack, signal).run();
    return this.enqueue(() => job().finally(this.setup.onProgress), signal);
  }

  renewLimits(): void {
    this.connection.renewLimits();
  }

  requireOpen(): void {
    void this.connection.info;
  }

  close(): Promise<void> {
    return this.connection.close();
  }

  /** A job that fails leaves every line of the source in doubt, until `secure` has read it. */
  private run(job: () => Promise<void>, signal?: AbortSignal): Promise<void> {
    const distrust = (error: unknown): never => {
      if (error !== signal?.reason) for (const output of this.connection.outputs) output.distrust();
      throw error;
    };
    return this.enqueue(() => job().catch(distrust), signal);
  }

  /**
   * Runs `job` after the one before it. A link that failed is closed, so nothing more goes out on it. Closing a port
   * can take seconds: the next job waits for that, but the fault does not.
   */
  private enqueue(job: () => Promise<void>, signal?: AbortSignal): Promise<void> {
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
}
