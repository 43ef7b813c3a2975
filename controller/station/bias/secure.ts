import { DeviceError } from '../../../hal/device-error.js';
import { BiasFault } from './bias-fault.js';
import type { BiasOutput } from './bias-output.js';
import { pause } from './pause.js';
import { Ramp } from './ramp.js';
import { REREAD_MS, type ReadBack, survey } from './read-back.js';
import type { OutputStep, SourceConnection } from './source-connection.js';

/** A read that breaks the link costs a timeout and a reconnection, so after this many the rest go unread. */
const MAX_BROKEN_READS = 2;
/** What the device has to say of its outputs, as against a failure to get an answer. */
const VERDICTS = ['drift', 'unsteady', 'overload', 'output-off'];

/** Ends a pass, after a failure that the next one can work round. */
class Retry extends Error {}

/**
 * One attempt to take a source to its safe bias, whatever has failed. On a sound connection it writes before it reads.
 * An output that cannot be read is written all the same, and one that cannot be written is left out.
 */
export class Securing {
  private readonly unreadable = new Map<BiasOutput, BiasFault>();
  private readonly unwritable = new Map<BiasOutput, BiasFault>();
  /** The level that each output last failed to take. */
  private readonly failedLevels = new Map<BiasOutput, number>();
  private brokenReads = 0;
  private hasSurveyed = false;
  private writesSingly = false;
  private hasFailedToConfirm = false;

  constructor(
    private readonly connection: SourceConnection,
    private readonly readBack: ReadBack,
    private readonly signal?: AbortSignal,
  ) {}

  /** Fails unless every output is confirmed at its safe bias. */
  async run(): Promise<void> {
    for (;;) {
      await this.connection.open(this.signal);
      try {
        await this.survey();
        await this.ramp();
        await this.confirm();
        break;
      } catch (error) {
        if (!(error instanceof Retry)) throw error;
      }
    }
    const faults = [...this.unwritable.values(), ...this.unreadable.values()];
    if (faults.length === 0) return;
    throw new BiasFault(faults[0].code, faults.map(({ message }) => message).join(' '), faults[0].source);
  }

  private async survey(): Promise<void> {
    const { connection, unreadable } = this;
    // With nothing known, every output is read several times, which is quicker together.
    if (!this.hasSurveyed && connection.outputs.every((output) => output.isUnknown && !output.isSurveyed)) {
      this.hasSurveyed = true;
      await survey(connection, connection.outputs, this.signal).catch(async (error: unknown) => {
        await this.recover(error, '');
        throw new Retry();
      });
    }
    for (const output of connection.outputs) {
      if (output.isSurveyed || unreadable.has(output) || this.brokenReads >= MAX_BROKEN_READS) continue;
      try {
        await survey(connection, [output], this.signal);
      } catch (error) {
        unreadable.set(output, await this.recover(error, `${output.channel.name} cannot be read.`));
        if (connection.isOpen) continue;
        this.brokenReads++;
        throw new Retry();
      }
    }
    for (const output of connection.outputs) {
      output.weighEvidence();
      if (!output.isSurveyed) output.cannotBeRead();
    }
    connection.setup.onProgress();
  }

  private ramp(): Promise<void> {
    const targets = this.writable.map((output): OutputStep => [output, output.safeLevel]);
    return new Ramp(this.connection, targets, 'stop').run(async (steps) => {
      if (!this.writesSingly) return this.write(steps);
      for (const step of steps) await this.write([step]);
    }, this.signal);
  }

  /** A step that fails may have been taken, so its output is given up only when the same level fails twice. */
  private async write(steps: readonly OutputStep[]): Promise<void> {
    try {
      await this.connection.write(steps, false, this.signal);
    } catch (error) {
      const [[output, level]] = steps;
      const fault = await this.recover(error, `${output.channel.name} cannot be set.`);
      if (steps.length === 1) {
        if (this.failedLevels.get(output) === level) this.unwritable.set(output, fault);
        this.failedLevels.set(output, level);
      }
      for (const [each] of steps) {
        each.isSurveyed = false;
        const isBlamed = error instanceof DeviceError && error.outputs.includes(each.channel.output);
        if (isBlamed && this.unreadable.has(each)) each.lostSight();
      }
      this.writesSingly = true;
      throw new Retry();
    }
  }

  private async confirm(): Promise<void> {
    const { connection, signal } = this;
    await pause(connection.unsettledMs, signal);
    const readable = this.writable.filter((output) => output.isSurveyed);
    try {
      await this.readBack.confirm(readable, signal);
      const owed = readable.filter(({ live }) => live);
      if (owed.length > 0) {
        await pause(REREAD_MS, signal);
        await this.readBack.confirm(owed, signal);
      }
    } catch (error) {
      if (this.hasFailedToConfirm || VERDICTS.includes(this.faultOf(error).code)) throw error;
      await this.recover(error, '');
      this.hasFailedToConfirm = true;
      for (const output of readable) output.isSurveyed = false;
      throw new Retry();
    }
    await connection.check(signal);
  }

  private get writable(): BiasOutput[] {
    return this.connection.outputs.filter((output) => !this.unwritable.has(output));
  }

  private faultOf(error: unknown): BiasFault {
    const { name, channels } = this.connection.setup;
    return BiasFault.from(error, name, channels);
  }

  /** Closes the link, unless the device merely refused. Gives the fault, with `consequence` added. */
  private async recover(error: unknown, consequence: string): Promise<BiasFault> {
    if (this.signal?.aborted) throw error;
    const { code, message, source } = this.faultOf(error);
    if (code !== 'rejected') await this.connection.close();
    return new BiasFault(code, `${message} ${consequence}`, source);
  }
}
