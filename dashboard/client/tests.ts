import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../sim/base/input-error.js';
import type { Job } from '../server/protocol/messages.js';
import { POLL_MS, RemotePrograms } from './programs.js';

/** Test plans on a running `tcda serve`. They are jobs, aborted and released as programs are. */
export class RemoteTests extends RemotePrograms {
  constructor(url: string, token?: string) {
    super(url, token, 'hil');
  }

  /** With no plan, the server runs the parts of the bundled example that fit its rig. */
  startTest(plan: string | undefined, takeover?: boolean): Promise<Job> {
    return this.call('POST tests', { plan, takeover });
  }

  /** Reports the job until it ends, and gives it as it ended. */
  async followTest({ id }: Job, report: (job: Job) => void): Promise<Job> {
    for (;;) {
      const job = await this.call(`GET jobs/${id}`).catch((error: unknown) => {
        throw new Error(`${messageOf(error)} The test (job ${id}) may still be running.`);
      });
      if (job.endedAt !== null) return job;
      report(job);
      await sleep(POLL_MS);
    }
  }

  async download({ id }: Job, name: string): Promise<string> {
    return (await this.api.request(`jobs/${id}/files/${encodeURIComponent(name)}`)).text();
  }
}
