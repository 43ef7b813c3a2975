import type { Station } from '../../../controller/station/station.js';
import type { CommandArbiter } from '../control/command-arbiter.js';
import { job, lineAnswer, lineCheckRequest } from '../protocol/schemas/operation.js';
import { API, type Route, route } from './route.js';

/** The line-by-line check of the wiring. */
export function lineCheckRoutes(station: Station, arbiter: CommandArbiter): Route[] {
  return [
    route({
      method: 'POST',
      path: `${API}/line-checks`,
      summary: 'Move one bias line at a time by a small step, with the permit off; the job waits for an answer at each',
      access: 'operator',
      body: lineCheckRequest,
      status: 202,
      answer: job,
      handle: async ({ caller, body: { takeover, ...request } }) => {
        const { lineCheckTask } = await import('../jobs/line-check.js');
        return arbiter.startJob(caller, 'line-check', lineCheckTask(station, request), takeover);
      },
    }),
    route({
      method: 'POST',
      path: `${API}/jobs/:id/answer`,
      summary: 'Say what the meter shows on the line that a line check is holding',
      access: 'operator',
      body: lineAnswer,
      answer: job,
      handle: ({ caller, params, body }) =>
        arbiter.answerJob(caller, Number(params.id), body.channel, String(body.answer)),
    }),
  ];
}
