import { join } from 'node:path';
import type { Wiring } from '../../hal/simulated/bias-line.js';
import type { SimulationSettings } from '../../hal/simulated/settings.js';
import type { Design } from '../../sim/design.js';
import type { AnalyserSettings } from '../analyser/settings.js';
import { digest } from '../table/table.js';

export interface CalibratedRig {
  readonly name: string;
  readonly design: Design;
  readonly sources: readonly { readonly driver: string; readonly port: string }[];
  readonly channels: readonly Wiring[];
  readonly simulation: SimulationSettings;
}

/** Whether every source drives the simulated array. */
export function isSimulated({ sources }: CalibratedRig): boolean {
  return sources.every(({ driver, port }) => driver === 'simulated' || port === 'emulator');
}

/**
 * A hash of what a calibration depends on: the model, the diodes, the wiring, and which array it is, real or seeded.
 * Ports, limits and timing are no part of it, so they can change without a new calibration.
 */
export function rigFingerprint(rig: CalibratedRig): string {
  const { model, groups, fixed } = rig.design;
  const { seed, hiddenErrors } = rig.simulation;
  return digest({
    model: model.kind === 'circuit' ? model.circuit : { ...model.network, folder: undefined },
    groups: groups.map((group) => ({ ...group, minV: undefined, maxV: undefined })),
    fixed,
    wiring: rig.channels
      .map((line) => [line.name, line.group, line.diodesInBiasChain, line.amplifierGain, line.amplifierOffsetV].join())
      .sort(),
    array: isSimulated(rig) ? { seed, hiddenErrors } : 'hardware',
  });
}

/** Names the path to the analyser. A fitted fixture holds only while the rig describes that path in the same way. */
export function tapKey({ attachment, row, polarisation, fixture }: AnalyserSettings): string {
  return `${polarisation}-${attachment}${row ?? ''}-${digest(fixture).slice(0, 8)}`;
}

/** Where a rig's calibrations are kept. The hash keeps apart names that differ only in what a folder cannot hold. */
export function calibrationFolder(dataDir: string, { name }: Pick<CalibratedRig, 'name'>): string {
  const plain = name.toLowerCase().replace(/[^a-z\d]+/g, '-');
  return join(dataDir, 'calibrations', `${plain}-${digest({ name }).slice(0, 8)}`);
}
