import { z } from 'zod';
import type { CommandArbiter } from '../control/command-arbiter.js';
import type { SharedAnalyser } from '../jobs/shared-analyser.js';
import { askedBand } from '../protocol/schemas/array.js';
import { measurement } from '../protocol/schemas/station.js';
import { API, Download, type Route, route } from './route.js';

/** Single sweeps of the rig's analyser. They move nothing, so they need no control. */
export function measurementRoutes(arbiter: CommandArbiter, analyser: SharedAnalyser): Route[] {
  return [
    route({
      method: 'POST',
      path: `${API}/measure`,
      summary: 'Sweep the analyser once, at the bias that the array is holding',
      access: 'operator',
      body: z.strictObject({ band: askedBand }),
      answer: measurement,
      handle: async ({ caller, body }) => {
        arbiter.jobs.requireIdle();
        const taken = await analyser.measure(body.band);
        arbiter.settings.note(caller.name, `Swept the analyser. ${taken.label}`);
        return taken;
      },
    }),
    route({
      method: 'GET',
      path: `${API}/measurement`,
      summary: 'The latest sweep',
      access: 'viewer',
      answer: z.object({ measurement: measurement.nullable() }),
      handle: () => ({ measurement: analyser.last }),
    }),
    route({
      method: 'GET',
      path: `${API}/measurement/touchstone`,
      summary: 'The latest sweep as a one-port Touchstone file',
      access: 'viewer',
      answer: 'text/plain',
      handle: () => new Download('text/plain; charset=utf-8', analyser.lastAsTouchstone, 'measured.s1p'),
    }),
  ];
}
