import { messageOf } from '../../../sim/base/input-error.js';
import { type Band, isSameBand } from '../../../sim/scan/band.js';
import { ApiError } from '../../client/api-client.js';
import type { ScanBody } from '../../server/protocol/messages.js';
import { isUnderWay, live, shownPlan } from '../link/live.js';
import { send } from '../link/stream.js';
import { createStore } from '../state/store.js';

/** Why the last request from the form or the map was not carried out. */
export const refusal = createStore<string | null>(null);

let lastSeen = '';
// A refusal gives way once the array has moved on: by then it would read as the present state.
live.subscribe(() => {
  const { array, control, connection } = live.get();
  const seen = JSON.stringify([connection, control?.holder, control?.job, control?.job ? null : array?.state]);
  if (seen !== lastSeen && array?.state !== 'fault' && array?.state !== 'stopped') refusal.set(null);
  lastSeen = seen;
});

/** The band as typed, until a request has taken it. */
export const typedBand = createStore<string | null>(null);

/** The band of this page's last request. Another connection may lead to another design. */
let asked: { readonly band: Band; readonly connection: number } | undefined;

/** That of the plan in force; without one, or while a test run picks its own, the one last asked for here. */
export function bandInUse(whole: Band): Band {
  const now = live.get();
  const plan = now.job?.kind === 'test' && isUnderWay(now.job) ? null : shownPlan(now);
  return plan?.band ?? (asked?.connection === now.connection ? asked.band : whole);
}

/** The band that the next request will carry: as typed, else the one in use. Empty for the design's whole band. */
export function bandEntry(whole: Band): string {
  const band = bandInUse(whole);
  return typedBand.get() ?? (isSameBand(band, whole) ? '' : `${band.lowHz / 1e9}GHz:${band.highHz / 1e9}GHz`);
}

/**
 * Asks for the direction that `read` gives, or shows why `read` could not give one.
 * Resolves with whether the array got there.
 */
export async function steer(read: () => ScanBody, whole: Band): Promise<boolean> {
  const typed = typedBand.get();
  try {
    const plan = await send({ type: 'scan', ...read(), band: bandEntry(whole).trim() || undefined });
    asked = plan && { band: plan.band, connection: live.get().connection };
    if (typedBand.get() === typed) typedBand.set(null);
    refusal.set(null);
    return true;
  } catch (error) {
    const superseded = error instanceof ApiError && error.code === 'superseded';
    refusal.set(superseded ? null : messageOf(error));
    return false;
  }
}
