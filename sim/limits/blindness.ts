// Where a geometry's own field solution stops radiating. The design rules estimate the same from the bare slab.
import { formatQuantity } from '../base/units.js';
import type { Sweep } from '../cell/response.js';
import type { Design } from '../model/design.js';
import { tuningFor } from '../model/group.js';
import { sweepCloser } from '../prediction/resonance.js';
import { sweep } from '../prediction/sweep.js';
import { coneDirections } from '../prediction/verify.js';
import { frequencyGrid } from '../scan/band.js';
import { type Direction, formatDirection } from '../scan/direction.js';
import { createTuner } from '../tuning/tune.js';
import { checkDesignRules } from './design-rules.js';

const STEP_DEG = 5;
/** A blind spot is a dip to under this share of the best efficiency on either side of it. */
const BLIND_SHARE = 0.25;
/** Each side reaches this share of the frequency. */
const SIDE_SHARE = 0.1;

export interface BlindSpot extends Direction {
  readonly frequencyHz: number;
  readonly efficiency: number;
}

function deepestDip(whole: Sweep, closer: readonly Sweep[]): Omit<BlindSpot, keyof Direction> | undefined {
  const bestBetween = (lowHz: number, highHz: number): number =>
    Math.max(0, ...whole.efficiency.filter((_, i) => whole.frequencyHz[i] > lowHz && whole.frequencyHz[i] < highHz));
  const dips = [whole, ...closer].flatMap(({ frequencyHz, efficiency }) =>
    efficiency.flatMap((here, i) =>
      here < efficiency[i - 1] && here <= efficiency[i + 1] ? [{ frequencyHz: frequencyHz[i], efficiency: here }] : [],
    ),
  );
  return dips
    .sort((a, b) => a.efficiency - b.efficiency)
    .find(({ frequencyHz: hz, efficiency }) => {
      const best = Math.max(bestBetween((1 - SIDE_SHARE) * hz, hz), bestBetween(hz, (1 + SIDE_SHARE) * hz));
      return efficiency < BLIND_SHARE * best;
    });
}

/** The deepest blind spot in the band, however narrow, in each direction of a 5° grid that has one after tuning. */
export function findBlindSpots(design: Design): BlindSpot[] {
  const frequencyHz = frequencyGrid(design.band);
  const tune = createTuner(design, frequencyHz);
  return coneDirections(design, STEP_DEG).flatMap((direction) => {
    const tuning = tuningFor(design, tune(direction).bias);
    const sweepAt = (hz: Float64Array): Sweep => sweep(design, direction, tuning, hz);
    const whole = sweepAt(frequencyHz);
    const dip = deepestDip(whole, sweepCloser(whole, sweepAt));
    return dip ? [{ ...direction, ...dip }] : [];
  });
}

function describeSpot(spot: BlindSpot): string {
  return `${formatQuantity(spot.frequencyHz, 'Hz')} at ${formatDirection(spot)}`;
}

/** What a geometry does inside its band and cone that no bias can mend. Nothing for other kinds of design. */
export function scanCautions(design: Design): string[] {
  if (design.model.kind !== 'geometry') return [];
  const cautions: string[] = [];
  const lobe = checkDesignRules(design).find(({ rule, passed }) => rule === 'grating-lobe' && !passed);
  if (lobe?.frequencyHz) {
    const onset = `${formatQuantity(lobe.frequencyHz, 'Hz')} at θ ${design.maxScanDeg}°`;
    cautions.push(`A grating lobe appears from ${onset}. The efficiency counts the main beam alone.`);
  }
  const spots = findBlindSpots(design);
  if (spots.length === 0) return cautions;
  const lowest = spots.reduce((a, b) => (b.frequencyHz < a.frequencyHz ? b : a));
  const where = `The lowest is ${describeSpot(lowest)}, where the efficiency falls to ${lowest.efficiency.toFixed(2)}`;
  const nearest = spots[0] === lowest ? '' : `; the nearest to broadside is ${describeSpot(spots[0])}`;
  return [...cautions, `The solved cell has scan blindness inside its band. ${where}${nearest}.`];
}
