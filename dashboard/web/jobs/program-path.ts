import type { Direction } from '../../../sim/direction.js';
import { createStore } from '../store.js';

/** The last program checked on the Programs tab, which the map draws while that tab is open. */
export const programPath = createStore<readonly Direction[]>([]);
