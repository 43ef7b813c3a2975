import type { Channel } from '../../config/rig/channel.js';
import type { RigTiming } from '../../config/rig/rig.js';
import type { BiasOutput } from './bias-output.js';
import { pause } from './pause.js';
import type { OutputStep, SourceConnection } from './source-connection.js';

/** A ramp that serves a request, or the one after a stop or a fault, which a rig may allow to be faster. */
export type Pace = 'normal' | 'stop';

/**
 * The largest step of a channel in its source's own volts, and the least time between two steps. That is the rig's
 * `stepMs`, or longer where a single code is more than the slew limit allows in that time.
 */
export function stepLimit(
  channel: Channel,
  timing: RigTiming,
  codeV: number,
  pace: Pace,
): { maxStep: number; stepMs: number } {
  const stopVPerS = pace === 'stop' ? channel.diodesInBiasChain * (timing.stopSlewVPerS ?? 0) : 0;
  const levelPerMs = Math.max(channel.slewVPerS, stopVPerS) / 1000 / Math.abs(channel.amplifierGain);
  const stepMs = Number.isFinite(levelPerMs) ? Math.max(timing.stepMs, codeV / levelPerMs) : 0;
  return { maxStep: Math.max(levelPerMs * timing.stepMs, codeV), stepMs };
}

interface OutputMove {
  readonly output: BiasOutput;
  readonly level: number;
  readonly maxStep: number;
  readonly stepCount: number;
}

/** The way of some of a source's outputs to new levels, within the slew limit. */
export class Ramp {
  /** The longest first, so that each output keeps its place in every write, and so its spacing in time. */
  private readonly moves: readonly OutputMove[];
  private readonly stepMs: number = 0;

  constructor(
    private readonly connection: SourceConnection,
    targets: readonly OutputStep[],
    private readonly pace: Pace,
  ) {
    const { setup, info } = connection;
    const moves: OutputMove[] = [];
    for (const [output, level] of targets) {
      if (output.isAt(level)) continue;
      const { maxStep, stepMs } = stepLimit(output.channel, setup.timing, info.stepV, pace);
      this.stepMs = Math.max(this.stepMs, stepMs);
      moves.push({ output, level, maxStep, stepCount: Math.ceil(output.stepsTo(level, maxStep)) });
    }
    this.moves = moves.sort((a, b) => b.stepCount - a.stepCount);
  }

  get isLong(): boolean {
    return this.moves[0]?.stepCount > 1;
  }

  /** Whether a long ramp would start from a level that nothing has shown lately. */
  get needsReading(): boolean {
    const { unsettledMs, writtenAtMs, readAtMs } = this.connection;
    return this.isLong && unsettledMs === 0 && performance.now() - Math.max(writtenAtMs, readAtMs) > this.stepMs;
  }

  /** @param write Sends one step of each output that is still on its way. */
  async run(write: (steps: readonly OutputStep[]) => Promise<void>, signal?: AbortSignal): Promise<void> {
    const { connection, isLong } = this;
    let { moves } = this;
    let writingMs = 0;
    for (let step = 0; moves.length > 0; step++) {
      const waitMs = connection.writtenAtMs + this.stepMs - writingMs - performance.now();
      if (waitMs > 0) await pause(waitMs, signal);
      await write(moves.map(({ output, level, maxStep }) => [output, output.stepToward(level, maxStep)]));
      // In a stop, the time that a write is sure to take counts toward the wait. The first may have had more to do.
      if (this.pace === 'stop' && step > 0) writingMs = connection.quickestWriteMs * moves.length;
      moves = moves.filter(({ output, level }) => !output.isAt(level));
      if (isLong) connection.setup.onProgress();
    }
  }
}
