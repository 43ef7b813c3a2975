import { messageOf } from '../sim/input-error.js';
import type { Fault, LiveChannel } from './array-state.js';
import { BenchMemory } from './bench-memory.js';
import { Bank } from './bias/bank.js';
import { faultsOf } from './bias/bias-fault.js';
import { activeCalibration } from './calibration/active.js';
import { resolveDataDir } from './data-dir.js';
import { describeLiveChannels } from './live-channels.js';
import { printNotice } from './standard-output.js';
import type { StationOptions } from './station.js';
import { createSources } from './station-sources.js';

export interface ParkOptions extends StationOptions {
  /** Also clears a stop that the rig has kept, once the park is confirmed. */
  readonly reset?: boolean;
}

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
      onNotice(messageOf(error));
      return undefined;
    }
  };
  const design = ifReadable(() => activeCalibration(dataDir, rig))?.design ?? rig.design;
  const memory = ifReadable(() => new BenchMemory(dataDir, rig, onNotice));
  const wired = await createSources(rig, trace);
  const bank = new Bank({ rig, sources: wired.sources, remembered: memory?.sources, design: () => design });
  const faults = await bank.close().then(() => [], faultsOf);
  await wired.close();
  const { liveChannels } = bank;
  memory?.saveSources(bank.pins.identities, liveChannels);
  if (options.reset && faults.length === 0) await memory?.markStopped(false);
  return { ok: faults.length === 0, liveChannels, faults };
}

export function describePark({ liveChannels, faults }: ParkResult): string {
  return [describeLiveChannels(liveChannels), ...faults.map(({ message }) => message)].join('\n');
}
