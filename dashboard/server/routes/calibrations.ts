import { z } from 'zod';
import { findCalibration, listCalibrations } from '../../../controller/procedures/calibration/catalogue.js';
import type { Station } from '../../../controller/station/station.js';
import type { CommandArbiter } from '../control/command-arbiter.js';
import type { SharedAnalyser } from '../jobs/shared-analyser.js';
import { calibrationRequest, calibrations, job, takeover } from '../protocol/schemas/operation.js';
import { API, type Route, route } from './route.js';

/** Loaded when first used, which keeps start-up short. */
function loadTasks(): Promise<typeof import('../jobs/calibration.js')> {
  return import('../jobs/calibration.js');
}

/** Making, listing and switching calibrations. Each change is a job, and leaves the array parked. */
export function calibrationRoutes(station: Station, arbiter: CommandArbiter, analyser: SharedAnalyser): Route[] {
  const startsJob = { method: 'POST', access: 'operator', status: 202, answer: job } as const;
  return [
    route({
      method: 'GET',
      path: `${API}/calibrations`,
      summary: "This rig's stored calibrations, newest first",
      access: 'viewer',
      answer: calibrations,
      // A command run beside the server may have changed the files; the array still has what it loaded.
      handle: () => ({ ...listCalibrations(station), active: station.controller.state.calibration }),
    }),
    route({
      ...startsJob,
      path: `${API}/calibrations`,
      summary: 'Sweep, fit, and put the new calibration in force; a poor fit fails the job and changes nothing',
      body: calibrationRequest,
      handle: async ({ caller, body: { takeover, ...options } }) =>
        arbiter.startJob(
          caller,
          'calibration',
          (await loadTasks()).calibrationTask(station, analyser, options),
          takeover,
        ),
    }),
    route({
      ...startsJob,
      path: `${API}/calibrations/rollback`,
      summary: 'Return to the calibration that was in force before, or to none',
      body: z.strictObject({ takeover }),
      handle: async ({ caller, body }) =>
        arbiter.startJob(caller, 'calibration', (await loadTasks()).rollbackTask(station), body.takeover),
    }),
    route({
      method: 'GET',
      path: `${API}/calibrations/:name`,
      summary: 'A stored calibration, as its file holds it',
      access: 'viewer',
      answer: z.looseObject({ formatVersion: z.int(), name: z.string() }),
      handle: ({ params }) => findCalibration(station, params.name),
    }),
    route({
      ...startsJob,
      path: `${API}/calibrations/:name/use`,
      summary: 'Put a stored calibration in force',
      body: z.strictObject({ takeover }),
      handle: async ({ caller, body, params }) =>
        arbiter.startJob(
          caller,
          'calibration',
          (await loadTasks()).activationTask(station, params.name),
          body.takeover,
        ),
    }),
  ];
}
