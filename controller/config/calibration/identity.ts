import { join } from 'node:path';
import { digest, modelValues } from '../design/digest.js';
import type { AnalyserSettings } from '../rig/analyser-settings.js';
import { backendOf, type Rig } from '../rig/rig.js';

/**
 * A hash of what a calibration depends on: the model, the diodes, the wiring, and which array it is, real or seeded.
 * Ports, limits and timing are no part of it, so they can change without a new calibration.
 */
export function rigFingerprint(rig: Rig): string {
  const { groups, fixed } = rig.design;
  const { seed, hiddenErrors } = rig.simulation;
  return digest({
    model: modelValues(rig.design),
    groups: groups.map((group) => ({ ...group, minV: undefined, maxV: undefined })),
    fixed,
    wiring: rig.channels
      .map((line) => [line.name, line.group, line.diodesInBiasChain, line.amplifierGain, line.amplifierOffsetV].join())
      .sort(),
    array: backendOf(rig) === 'hardware' ? 'hardware' : { seed, hiddenErrors },
  });
}

/** Names the path to the analyser. A fitted fixture holds only while the rig describes that path in the same way. */
export function tapKey({ attachment, row, polarisation, fixture }: AnalyserSettings): string {
  return `${polarisation}-${attachment}${row ?? ''}-${digest(fixture).slice(0, 8)}`;
}

/** A rig's name, made fit for a file's. The hash keeps apart names that differ only in what a file's name cannot hold. */
export function benchFileStem({ name }: Rig): string {
  return `${name.toLowerCase().replace(/[^a-z\d]+/g, '-')}-${digest({ name }).slice(0, 8)}`;
}

export function calibrationFolder(dataDir: string, rig: Rig): string {
  return join(dataDir, 'calibrations', benchFileStem(rig));
}
