import type { BiasSource, SourceInfo } from '../../../hal/bias-source.js';
import type { Channel } from '../../config/rig/channel.js';
import type { RigTiming } from '../../config/rig/rig.js';
import { stepLimit } from '../../station/bias/ramp.js';
import type { UnassignedFinding } from './findings.js';

const DEFAULT_SET_BYTES = 64;
const TIMED_READS = 3;
/** A stop may take this much longer than its steps force. */
const ALLOWANCE = 1.2;
const SLOW_STOP_S = 1;

/** The time from a stop to its last set command, from the far end of every channel's range. */
export function worstStopMs(
  channels: readonly Channel[],
  timing: RigTiming,
  codeV: number,
  setMs: number,
  setsTogether = false,
): number {
  const limits = channels.map((channel) => {
    const { maxStep, stepMs } = stepLimit(channel, timing, codeV, 'stop');
    const farthestV = Math.max(channel.maxV - channel.safeV, channel.safeV - channel.minV);
    return { stepMs, steps: Math.max(1, Math.ceil(farthestV / Math.abs(channel.amplifierGain) / maxStep - 1e-6)) };
  });
  const stepMs = Math.max(0, ...limits.map((limit) => limit.stepMs));
  // An exchange that is already on the wire ends first.
  let totalMs = setMs;
  let done = 0;
  limits
    .map(({ steps }) => steps)
    .sort((a, b) => a - b)
    .forEach((steps, finished) => {
      totalMs += (steps - done) * Math.max(stepMs, (setsTogether ? 1 : limits.length - finished) * setMs);
      done = steps;
    });
  return ALLOWANCE * totalMs;
}

/** No set command may be sent, so the time of one is scaled from that of a query, by their bytes. */
export async function estimateStop(
  source: Pick<BiasSource, 'read' | 'check'>,
  info: SourceInfo,
  channels: readonly Channel[],
  timing: RigTiming,
  wireBytes: () => number,
): Promise<UnassignedFinding> {
  const outputs = channels.slice(0, 1).map(({ output }) => output);
  let setMs = Number.POSITIVE_INFINITY;
  for (let read = 0; read < TIMED_READS; read++) {
    const [startMs, startBytes] = [performance.now(), wireBytes()];
    await (info.readBack === 'acknowledged' ? source.check().catch(() => undefined) : source.read(outputs));
    const bytes = wireBytes() - startBytes;
    const scale = bytes > 0 ? Math.max(1, (info.setBytes ?? DEFAULT_SET_BYTES) / bytes) : 1;
    setMs = Math.min(setMs, scale * (performance.now() - startMs));
  }
  const seconds = worstStopMs(channels, timing, info.stepV, setMs + (info.setPauseMs ?? 0), info.setsTogether) / 1000;
  const message = `The worst-case stop takes about ${Number(seconds.toPrecision(2))} s, while the source answers.`;
  if (seconds <= SLOW_STOP_S) return { level: 'ok', code: 'stop-time', message };
  const advice = 'To shorten it, set "timing.stopSlewVPerS" or raise the baud rate.';
  return { level: 'note', code: 'stop-time', message, advice };
}
