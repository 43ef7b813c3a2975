import { z } from 'zod';
import type { Program } from '../../../controller/procedures/programs/compile.js';
import { programSchema } from '../../../controller/procedures/programs/schema.js';
import type { Station } from '../../../controller/station/station.js';
import { Background } from '../background/background.js';
import type { CheckedProgram } from '../background/program.js';
import type { CommandArbiter } from '../control/command-arbiter.js';
import { programTask } from '../jobs/program.js';
import { job, programPreview, programRequest } from '../protocol/schemas/operation.js';
import { API, type Route, route } from './route.js';

function programOf({ program, points: { timeS, thetaDeg, phiDeg } }: CheckedProgram): Program {
  const points = Array.from(timeS, (_, i) => ({ timeS: timeS[i], thetaDeg: thetaDeg[i], phiDeg: phiDeg[i] }));
  return { ...program, points };
}

/** Checking and starting scan programs. */
export function programRoutes(station: Station, arbiter: CommandArbiter, closing: AbortSignal): Route[] {
  const background = new Background('program', closing);
  const compile = (bytes: Uint8Array): Promise<CheckedProgram> => {
    const { maxScanDeg, band } = station.design;
    return background.run({ bytes, limits: { mounting: station.rig.mounting, maxScanDeg, band } });
  };
  const takesProgram = {
    method: 'POST',
    access: 'operator',
    documentedBody: programRequest.extend({
      program: z.union([programSchema, z.string().describe('The text of a program file, or of a CSV track')]),
    }),
    maxBodyBytes: 8 * 2 ** 20,
  } as const;
  return [
    route({
      ...takesProgram,
      path: `${API}/programs/check`,
      summary: 'Check a scan program and list its path, without running it',
      answer: programPreview,
      handle: async ({ bytes }) => (await compile(bytes)).preview,
    }),
    route({
      ...takesProgram,
      path: `${API}/programs`,
      summary: 'Check a scan program whole, then start it',
      status: 202,
      answer: job,
      handle: async ({ caller, bytes }) => {
        const checked = await compile(bytes);
        return arbiter.startJob(
          caller,
          'program',
          programTask(station.controller, programOf(checked)),
          checked.takeover,
        );
      },
    }),
  ];
}
