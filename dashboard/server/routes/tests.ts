import { z } from 'zod';
import type { Station } from '../../../controller/station.js';
import { Background } from '../background/background.js';
import type { Desk } from '../desk.js';
import { job, testRequest } from '../schemas/operation.js';
import type { SharedAnalyser } from '../shared-analyser.js';
import { API, type Route, route } from './route.js';

/** Hardware-in-the-loop test runs. Their code is loaded when first used, which keeps start-up short. */
export function testRoutes(station: Station, desk: Desk, analyser: SharedAnalyser, closing: AbortSignal): Route[] {
  const background = new Background('testPlan', closing);
  let example: Promise<string> | undefined;
  const examplePlan = (): Promise<string> => {
    example ??= import('../jobs/example-plan.js').then(({ examplePlanFor }) => examplePlanFor(station));
    return example;
  };
  return [
    route({
      method: 'GET',
      path: `${API}/tests/example`,
      summary: 'A test plan to start from: those parts of the bundled example that fit this rig',
      access: 'viewer',
      answer: z.object({ plan: z.string().describe('YAML') }),
      handle: async () => ({ plan: await examplePlan() }),
    }),
    route({
      method: 'POST',
      path: `${API}/tests`,
      summary: 'Check a test plan against this rig, then run it; the job lists the reports',
      access: 'operator',
      documentedBody: testRequest,
      maxBodyBytes: 2 ** 20,
      status: 202,
      answer: job,
      handle: async ({ caller, bytes }) => {
        const { plan, takeover } = await background.run({ bytes, example: await examplePlan() });
        const { testTask } = await import('../jobs/test-run.js');
        return desk.startJob(caller, 'test', testTask(station, analyser, plan), takeover);
      },
    }),
  ];
}
