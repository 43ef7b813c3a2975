// What a planner's thread runs. None of it refuses anything, since an error here is a fault; the permit checks for room.
import { InputError } from '../../sim/base/input-error.js';
import type { Design } from '../../sim/model/design.js';
import type { Polarisation } from '../../sim/model/group.js';
import type { Bias, Tuning } from '../../sim/model/tuning-state.js';
import { type BandResponse, predict, predictor, type Sweep, sweep } from '../../sim/prediction/sweep.js';
import { type Band, isSameBand } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import { tune, withEfficiencyMargin } from '../../sim/tuning/tune.js';
import { biasAt } from './table/lookup.js';
import type { TabledDesign } from './table/table.js';

export interface BandJob {
  readonly direction: Direction;
  readonly band: Band;
}

export interface SweepJob {
  readonly direction: Direction;
  readonly tuning: Tuning;
  readonly frequencyHz: readonly number[];
  readonly polarisation: Polarisation;
}

export function findBias({ direction, band }: BandJob, model: TabledDesign): Bias {
  try {
    return biasAt(model, direction, band);
  } catch (error) {
    if (!(error instanceof InputError && error.code === 'no_room')) throw error;
    return tune(withEfficiencyMargin(model.design), direction, band).bias;
  }
}

const wholeBandPredictors = new WeakMap<Design, ReturnType<typeof predictor>>();

export function predictBand(
  { direction, band, tuning }: BandJob & { tuning: Tuning },
  { design }: TabledDesign,
): BandResponse {
  if (!isSameBand(band, design.band)) return predict(design, direction, tuning, band);
  const known = wholeBandPredictors.get(design) ?? predictor(design);
  wholeBandPredictors.set(design, known);
  return known(direction, tuning);
}

export function sweepAt({ direction, tuning, frequencyHz, polarisation }: SweepJob, { design }: TabledDesign): Sweep {
  return sweep(design, direction, tuning, frequencyHz, polarisation);
}
