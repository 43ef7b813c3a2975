import { messageOf } from '../../sim/base/input-error.js';
import { activeCalibration } from '../config/calibration/active.js';
import { callListener } from '../config/host/listeners.js';
import { resolveDataDir } from '../config/host/package-path.js';
import { printNotice } from '../config/host/standard-output.js';
import { BenchMemory } from '../station/bias/bench-memory.js';
import { faultsOf } from '../station/bias/bias-fault.js';
import { BiasSources } from '../station/bias/bias-sources.js';
import type { Fault, LiveChannel } from '../station/state/array-state.js';
import { describeLiveChannels } from '../station/state/array-state.js';
import type { StationOptions } from '../station/station.js';
import { createSources } from '../station/station-sources.js';

/** How `parkRig` opens the rig. */
export interface ParkOptions extends StationOptions {
  /** Also clears a stop that the rig has kept, once the park is confirmed. */
  readonly reset?: boolean;
}

/** Whether every line was confirmed at its safe bias, and if not, which and why. */
export interface ParkResult {
  /** Whether every line is confirmed at its safe bias, with no fault. */
  readonly ok: boolean;
  readonly liveChannels: readonly LiveChannel[];
  readonly faults: readonly Fault[];
}

/** Takes every output that can be reached to its safe bias. It needs no table, and goes on past a damaged data folder. */
export async function parkRig(options: ParkOptions): Promise<ParkResult> {
  const { rig, trace, onNotice = printNotice } = options;
  const dataDir = resolveDataDir(options.dataDir);
  const ifReadable = <Value>(read: () => Value): Value | undefined => {
    try {
      return read();
    } catch (error) {
      callListener(onNotice, messageOf(error));
      return undefined;
    }
  };
  const design = ifReadable(() => activeCalibration(dataDir, rig))?.design ?? rig.design;
  const memory = ifReadable(() => new BenchMemory(dataDir, rig, onNotice));
  const wired = await createSources(rig, trace);
  const biasSources = new BiasSources({
    rig,
    sources: wired.sources,
    remembered: memory?.sources,
    design: () => design,
  });
  const faults = await biasSources.close().then(() => [], faultsOf);
  await wired.close();
  const { liveChannels } = biasSources;
  memory?.saveSources(biasSources.pins.identities, liveChannels);
  if (options.reset && faults.length === 0) await memory?.markStopped(false);
  return { ok: faults.length === 0, liveChannels, faults };
}

export function describePark({ liveChannels, faults }: ParkResult): string {
  return [describeLiveChannels(liveChannels), ...faults.map(({ message }) => message)].join('\n');
}
