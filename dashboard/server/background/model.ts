import { lookup } from '../../../controller/planning/table/lookup.js';
import type { Station } from '../../../controller/station/station.js';
import type { Design } from '../../../sim/model/design.js';
import type { Bias } from '../../../sim/model/tuning-state.js';
import type { Band } from '../../../sim/scan/band.js';
import type { Direction } from '../../../sim/scan/direction.js';
import { solveBias } from '../../../sim/tuning/tune.js';

/** What another thread needs in order to predict for a station. */
export type Model = Pick<Station, 'design' | 'table'> & Pick<Station['rig'], 'array'>;

const models = new WeakMap<Design, Model>();

/** The same object until a calibration changes the design, so that a thread is sent it once. */
export function modelOf({ design, table, rig }: Station): Model {
  const model = models.get(design) ?? { design, table, array: rig.array };
  models.set(design, model);
  return model;
}

/** From the table for the design's whole band. A narrower one is tuned on the spot, as a scan's is. */
export function biasAt({ design, table }: Model, direction: Direction, band: Band): Bias {
  const isWhole = band.lowHz === design.band.lowHz && band.highHz === design.band.highHz;
  return isWhole ? lookup(table, design, direction) : solveBias(design, direction, band);
}
