import type { Station } from '../../../controller/station/station.js';
import type { Design } from '../../../sim/model/design.js';
import type { Band } from '../../../sim/scan/band.js';
import { Background } from './background.js';
import { modelOf } from './model.js';

const MAPS_KEPT = 16;

/** The cone map of each band as JSON, computed when it is first asked for. */
export class ConeMaps {
  /** A new calibration is a new design, and so starts afresh. */
  readonly #caches = new WeakMap<Design, Map<string, Promise<string>>>();
  readonly #background: Background<'coneMap'>;

  constructor(
    private readonly station: Station,
    closing: AbortSignal,
  ) {
    this.#background = new Background('coneMap', closing);
  }

  async get(band: Band): Promise<string> {
    const { design } = this.station;
    const cache = this.#caches.get(design) ?? new Map<string, Promise<string>>();
    this.#caches.set(design, cache);
    const key = `${band.lowHz}:${band.highHz}`;
    const map = cache.get(key) ?? this.#background.run(band, modelOf(this.station));
    cache.delete(key);
    cache.set(key, map);
    const [leastRecent] = cache.keys();
    if (cache.size > MAPS_KEPT) cache.delete(leastRecent);
    map.catch(() => cache.delete(key));
    return map;
  }
}
