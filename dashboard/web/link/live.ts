import type { Plan } from '../../../controller/planning/plan.js';
import type { ArrayState } from '../../../controller/station/state/array-state.js';
import type { Tuning } from '../../../sim/model/tuning-state.js';
import type { Alarm, Control, Job, MeasurementMessage, Session, Snapshot } from '../../server/protocol/messages.js';
import { createStore } from '../state/store.js';

/** What the stream last said. Unless `link` is `live`, none of it is known to be true now. */
export interface Live {
  readonly link: 'connecting' | 'live' | 'lost' | 'needs-token';
  /** Rises with each connection: the server behind it may be another, with another rig. */
  readonly connection: number;
  readonly session: Session | null;
  readonly array: ArrayState | null;
  /** The array's permit, for as long as its lifetime lasts. */
  readonly transmitPermit: boolean;
  /** The plan in force or, while there is none, the one before. */
  readonly lastPlan: Plan | null;
  readonly alarms: readonly Alarm[];
  readonly control: Control | null;
  readonly job: Job | null;
  readonly measurement: MeasurementMessage | null;
}

const REDRAW_MS = 30;

const NOTHING_HEARD = { lastPlan: null, alarms: [], control: null, job: null, measurement: null };

export const live = createStore<Live>(
  { link: 'connecting', connection: 0, session: null, array: null, transmitPermit: false, ...NOTHING_HEARD },
  REDRAW_MS,
);

export function updateLive(changes: Partial<Live>): void {
  live.set({ ...live.get(), ...changes });
}

export function beginConnection(session: Session): void {
  updateLive({ ...NOTHING_HEARD, session, connection: live.get().connection + 1 });
}

export function sameTuning(a: Tuning, b: Tuning): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

function planKey({ thetaDeg, phiDeg, band, tuning }: Plan): string {
  return JSON.stringify([thetaDeg, phiDeg, band, tuning]);
}

export function applySnapshot(snapshot: Snapshot): void {
  if (snapshot.type === 'state') {
    const { lastPlan } = live.get();
    const { plan } = snapshot;
    // A new read-back repeats the plan; keeping the same object spares the plots a redraw.
    const unchanged = !plan || (lastPlan && planKey(plan) === planKey(lastPlan));
    updateLive({ array: snapshot, lastPlan: unchanged ? lastPlan : plan });
  } else if (snapshot.type === 'alarms') updateLive({ alarms: snapshot.alarms });
  else if (snapshot.type === 'control') updateLive({ control: snapshot });
  else if (snapshot.type === 'job') updateLive({ job: snapshot.job });
  else if (snapshot.type === 'measurement') updateLive({ measurement: snapshot.measurement });
}

/** Whether this tab may send commands now. */
export function canOperate({ link, session }: Live): boolean {
  return link === 'live' && session?.role === 'operator';
}

/** Whether the array is on its way to a direction, so that the last plan is about to be replaced. */
function isRetuning({ array }: Live): boolean {
  return Boolean(array?.target) && (array?.state === 'slewing' || array?.state === 'settling');
}

/** The plan to draw: the one in force, or during a retune the one before. A parked or halted array has none. */
export function shownPlan(now: Live): Plan | null {
  return now.array?.plan || isRetuning(now) ? now.lastPlan : null;
}

/** A fast program keeps every fetched curve a step behind, which is no reason to dim it. */
export function isScanning({ job }: Live): boolean {
  return job?.kind === 'program' && job.status === 'running';
}

export function isUnderWay(job: Job | null): boolean {
  return job?.status === 'running' || job?.status === 'paused';
}
