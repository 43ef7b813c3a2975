import type { Prompt } from '../../hal/beamformer.js';
import { InputError } from '../../sim/base/input-error.js';
import type { Design } from '../../sim/model/design.js';
import { type ActiveCalibration, activeCalibration } from '../config/calibration/active.js';
import { resolveDataDir } from '../config/host/package-path.js';
import { printNotice } from '../config/host/standard-output.js';
import { backendOf, openingCaution, type Rig } from '../config/rig/rig.js';
import type { Planner, TunedDesign } from '../planning/planner.js';
import { obtainTable } from '../planning/table/obtain.js';
import type { Table } from '../planning/table/table.js';
import { type BeamSteering, steeringFor } from './beam/rig-beamformer.js';
import { BenchMemory } from './bias/bench-memory.js';
import type { Controller } from './state/array-state.js';
import { describeLiveChannels } from './state/array-state.js';
import { ArrayController } from './statechart/array-controller.js';
import { createSources, type Simulation, type TraceFor } from './station-sources.js';

/** What `openStation` needs. */
export interface StationOptions {
  readonly rig: Rig;
  /** Default: `TCDA_DATA_DIR`, or `.tcda` in the home folder. */
  readonly dataDir?: string;
  readonly trace?: TraceFor;
  /** Told of a table being built, or of a calibration that no longer fits the rig. Default: standard error. */
  readonly onNotice?: (message: string) => void;
  /** Asks a person to steer, for a beamformer with driver `prompt`. It must end when its signal aborts. */
  readonly prompt?: Prompt;
}

/** A rig at work: its controller, with the calibration and table in use. */
export interface Station {
  readonly rig: Rig;
  readonly dataDir: string;
  readonly controller: Controller;
  /** The rig's design, with the active calibration. */
  readonly design: Design;
  readonly table: Table;
  /** What each source that has answered calls itself, by source name. */
  readonly identities: ReadonlyMap<string, string>;
  readonly simulation?: Simulation;
  /** @internal Sweeps the design's model without holding up a stop. */
  readonly planner: Pick<Planner, 'sweep'>;
  /** Takes up the calibration that is now active, builds its table if need be, and parks. */
  reloadCalibration(): Promise<void>;
  /** Parks and disconnects. Fails if the safe bias of any source could not be confirmed. */
  close(): Promise<void>;
}

type OnNotice = (message: string) => void;

function withoutRepeats(onNotice: OnNotice): OnNotice {
  const told = new Set<string>();
  return (message) => {
    if (!told.has(message)) onNotice(message);
    told.add(message);
  };
}

async function tunedFor(
  rig: Rig,
  calibration: ActiveCalibration | undefined,
  dataDir: string,
  onNotice: OnNotice,
): Promise<TunedDesign> {
  const design = calibration?.design ?? rig.design;
  let announced = false;
  const onProgress = (): void => {
    if (!announced) onNotice(`Building the lookup table for ${design.name}; it is kept for next time.`);
    announced = true;
  };
  const table = await obtainTable(design, { dataDir, onNotice, onProgress });
  return { design, table, calibration: calibration?.name ?? null };
}

/**
 * Connects to a rig's sources and starts to park them. A source that cannot be reached leaves the controller in
 * `fault`, reconnecting; one that proves too small for its channels is refused like any other mistake in the rig.
 */
export async function openStation(options: StationOptions): Promise<Station> {
  const { rig, trace, onNotice = printNotice } = options;
  const dataDir = resolveDataDir(options.dataDir);
  const tellOnce = withoutRepeats(onNotice);
  const calibrationFor = (identities?: ReadonlyMap<string, string>): ActiveCalibration | undefined =>
    activeCalibration(dataDir, rig, tellOnce, identities);
  const memory = new BenchMemory(dataDir, rig, onNotice);
  let tuned = await tunedFor(rig, calibrationFor(), dataDir, onNotice);
  const retune = async (calibration: ActiveCalibration | undefined): Promise<void> => {
    tuned = await tunedFor(rig, calibration, dataDir, onNotice);
    controller.retune(tuned);
  };
  /** Identities are pinned from here on, so this is needed only once. */
  let identified: Promise<void> | undefined;
  const takeUpIdentities = async (): Promise<void> => {
    memory.saveSources(controller.identities);
    for (const caution of controller.identityCautions) onNotice(caution);
    const calibration = calibrationFor(controller.identities);
    if ((calibration?.name ?? null) !== tuned.calibration) await retune(calibration);
  };
  const onIdentified = (): Promise<void> => {
    identified ??= takeUpIdentities();
    return identified;
  };

  for (const caution of rig.sources.map(openingCaution)) if (caution) onNotice(caution);
  const wired = await createSources(rig, trace);
  let steering: BeamSteering | undefined;
  try {
    steering = steeringFor(rig, wired.simulation?.array, options.prompt);
  } catch (error) {
    await wired.close();
    throw error;
  }
  const controller = new ArrayController({
    rig,
    sources: wired.sources,
    steering,
    tuned,
    backend: backendOf(rig),
    memory,
    onIdentified,
  });

  const shutDown = async (): Promise<string[]> => {
    const faults = await controller.close();
    await Promise.all([wired.close(), steering?.close()]);
    memory.saveSources(controller.identities, controller.liveChannels);
    return faults.map(({ message }) => message);
  };

  if (memory.wasStopped) {
    onNotice('The last run ended with an emergency stop. Reset it in the console, or with "tcda park --reset".');
  }
  const { fault } = await controller.start();
  if (fault?.code === 'range') {
    await shutDown();
    throw new InputError(fault.message);
  }

  let closing: Promise<string[]> | undefined;
  return {
    rig,
    dataDir,
    controller,
    planner: controller.planner,
    simulation: wired.simulation,
    get identities() {
      return controller.identities;
    },
    get design() {
      return tuned.design;
    },
    get table() {
      return tuned.table;
    },
    async reloadCalibration() {
      await retune(calibrationFor(controller.identities));
      // A stop, a fault or a newer request has the last word.
      await controller.park('calibration').catch(() => undefined);
    },
    async close() {
      closing ??= shutDown();
      const troubles = await closing;
      if (troubles.length === 0) return;
      const live = describeLiveChannels(controller.liveChannels);
      throw new Error(`The array may still be biased: the park was not confirmed. ${live} ${troubles.join(' ')}`);
    },
  };
}
