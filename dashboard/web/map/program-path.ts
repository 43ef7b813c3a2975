import type { Direction } from '../../../sim/scan/direction.js';
import { isUnderWay, live } from '../link/live.js';
import { createStore, useStore } from '../state/store.js';

type Path = readonly Direction[];

/** The program checked on the Programs tab, while that tab is open. */
export const checkedPath = createStore<Path | null>(null);

/** The last program that this page started. A restarted server counts its jobs anew, so the time names the job. */
export const startedPath = createStore<{ readonly startedAt: string; readonly path: Path } | null>(null);

/** What the map draws: the program being checked, or else the one that is running. */
export function useProgramPath(): Path | null {
  const { job } = useStore(live);
  const checked = useStore(checkedPath);
  const started = useStore(startedPath);
  return checked ?? (started && isUnderWay(job) && job?.startedAt === started.startedAt ? started.path : null);
}
