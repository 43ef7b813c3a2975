import { z } from 'zod';
import type { CommandArbiter } from '../control/command-arbiter.js';
import { HISTORY_POINTS, type History } from '../control/history.js';
import { arrayState, historyPoint, plan, scanRequest } from '../protocol/schemas/array.js';
import { API, type Route, route } from './route.js';

/** Steering the array, and its state. */
export function arrayRoutes(arbiter: CommandArbiter, history: History): Route[] {
  return [
    route({
      method: 'GET',
      path: `${API}/state`,
      summary: 'The state of the array',
      access: 'viewer',
      answer: arrayState,
      handle: () => arbiter.state,
    }),
    route({
      method: 'POST',
      path: `${API}/scan`,
      summary: 'Tune for a direction; answers once the bias has settled',
      access: 'operator',
      body: z.record(z.string(), z.unknown()),
      documentedBody: scanRequest,
      answer: plan,
      handle: ({ caller, body }) => arbiter.scan(caller, body),
    }),
    route({
      method: 'POST',
      path: `${API}/park`,
      summary: 'Ramp to the safe bias, ending any job of the caller; answers once there',
      access: 'park',
      answer: arrayState,
      handle: ({ caller }) => arbiter.park(caller),
    }),
    route({
      method: 'POST',
      path: `${API}/stop`,
      summary: 'Emergency stop, latched; no control or rate limit refuses it',
      access: 'stop',
      answer: arrayState,
      handle: ({ caller }) => arbiter.stop(caller),
    }),
    route({
      method: 'POST',
      path: `${API}/reset`,
      summary: 'Clear a stop or a fault; answers once parked',
      access: 'operator',
      answer: arrayState,
      handle: ({ caller }) => arbiter.reset(caller),
    }),
    route({
      method: 'GET',
      path: `${API}/history`,
      summary: `The last ${HISTORY_POINTS} states in which the array came to rest, oldest first`,
      access: 'viewer',
      answer: z.object({ points: z.array(historyPoint) }),
      handle: () => ({ points: history.points }),
    }),
  ];
}
