// Where in the band a design is at its worst. A geometry is lossless, and can be so over far less than a sweep's step.

import { partsOf, polarisationsOf, seenBy } from '../cell/parts.js';
import type { Score, Sweep } from '../cell/response.js';
import type { Design } from '../model/design.js';
import { type Polarisation, tuningFor } from '../model/group.js';
import type { Bias } from '../model/tuning-state.js';
import { createCell } from '../prediction/create-cell.js';
import { sweepCloser } from '../prediction/resonance.js';
import { frequencyGrid } from '../scan/band.js';
import type { Direction } from '../scan/direction.js';

/** The response at one frequency. */
export interface Peak extends Score {
  readonly frequencyHz: number;
  /** Whether it belongs to a resonance between the frequencies of a sweep. */
  readonly isNarrow: boolean;
}

function localMaxima(values: readonly number[]): number[] {
  return [...values.keys()].filter((i) => !(values[i - 1] > values[i]) && !(values[i + 1] >= values[i]));
}

function peaksOf({ frequencyHz, vswr, efficiency }: Sweep, isNarrow: boolean): Peak[] {
  const points = new Set([...localMaxima(vswr), ...localMaxima(efficiency.map((share) => -share))]);
  return [...points]
    .filter((i) => !isNarrow || (i > 0 && i < vswr.length - 1))
    .map((i) => ({ frequencyHz: frequencyHz[i], worstVswr: vswr[i], minEfficiency: efficiency[i], isNarrow }));
}

/**
 * Each peak of VSWR and each dip of efficiency across the band at one bias, however narrow.
 * @param isOneOff As for `createCell`.
 */
export function findPeaks(design: Design, direction: Direction, bias: Bias, isOneOff = false): Peak[] {
  const tuning = tuningFor(design, bias);
  return polarisationsOf(design).flatMap((side: Polarisation) => {
    const sweepAt = (frequencyHz: Float64Array): Sweep => {
      const cell = createCell(design, frequencyHz, isOneOff);
      cell.aim(seenBy(side, direction));
      return cell.sweep(partsOf(design, tuning, side));
    };
    const whole = sweepAt(frequencyGrid(design.band));
    return [...peaksOf(whole, false), ...sweepCloser(whole, sweepAt).flatMap((closer) => peaksOf(closer, true))];
  });
}
