import type { Station } from '../../../controller/station/station.js';
import type { Design } from '../../../sim/model/design.js';

/** What another thread needs in order to predict for a station. */
export type Model = Pick<Station, 'design' | 'table'> & Pick<Station['rig'], 'array'>;

const models = new WeakMap<Design, Model>();

/** The same object until a calibration changes the design, so that a thread is sent it once. */
export function modelOf({ design, table, rig }: Station): Model {
  const model = models.get(design) ?? { design, table, array: rig.array };
  models.set(design, model);
  return model;
}
