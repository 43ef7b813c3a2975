import { z } from 'zod';
import type { Station } from '../../../controller/station/station.js';
import { Background } from '../background/background.js';
import type { CommandArbiter } from '../control/command-arbiter.js';
import type { SharedAnalyser } from '../jobs/shared-analyser.js';
import { job, testRequest } from '../protocol/schemas/operation.js';
import { API, type Route, route } from './route.js';

/** Hardware-in-the-loop test runs. Their code is loaded when first used, which keeps start-up short. */
export function testRoutes(
  station: Station,
  arbiter: CommandArbiter,
  analyser: SharedAnalyser,
  closing: AbortSignal,
): Route[] {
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
        return arbiter.startJob(caller, 'test', testTask(station, analyser, plan), takeover);
      },
    }),
  ];
}
