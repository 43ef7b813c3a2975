import { setTimeout as sleep } from 'node:timers/promises';
import type { ProgramLimits } from '../../controller/procedures/programs/compile.js';
import type { ProgramSpec } from '../../controller/procedures/programs/schema.js';
import type { ProgramStatus } from '../../controller/procedures/programs/status.js';
import type { ArrayState } from '../../controller/station/state/array-state.js';
import { Refusal, type RefusalCode } from '../../controller/station/state/refusal.js';
import { InputError, type InputErrorCode, messageOf } from '../../sim/base/input-error.js';
import type { Job, StationInfo } from '../server/protocol/messages.js';
import { ApiClient, ApiError } from './api-client.js';

export const POLL_MS = 200;

/** Scan programs on a running `tcda serve`. */
export class RemotePrograms {
  protected readonly api: ApiClient;

  constructor(url: string, token?: string, command = 'scan') {
    try {
      this.api = new ApiClient({ url, token, name: `tcda-${command}-${process.pid}` });
    } catch {
      throw new InputError('--url must be an address such as http://127.0.0.1:8080; a token goes in TCDA_TOKEN.');
    }
  }

  /** What the server will check a program against, and what it drives. */
  async bench(): Promise<ProgramLimits & Pick<StationInfo, 'backend'>> {
    const { mounting, design, backend } = await this.call('GET station');
    return { mounting, maxScanDeg: design.maxScanDeg, band: design.band, backend };
  }

  start(program: ProgramSpec, takeover?: boolean): Promise<Job> {
    return this.call('POST programs', { program, takeover });
  }

  steer({ id }: Job, action: 'pause' | 'resume' | 'abort'): Promise<Job> {
    return this.call(`POST jobs/${id}/${action}`);
  }

  /** Parks even if the job has just ended by itself. */
  async abortAndPark(job: Job): Promise<void> {
    await this.steer(job, 'abort').catch((error: unknown) => {
      if (!(error instanceof Refusal && error.code === 'job_ended')) throw error;
    });
    await this.call('POST park');
    await this.release();
  }

  /** Lets others steer without taking over. Being refused only means that someone already has. */
  async release(): Promise<void> {
    await this.call('DELETE control').catch((error: unknown) => {
      if (!(error instanceof Refusal)) throw error;
    });
  }

  /** Reports the job's program and the array's state until the program ends, and gives its last status. */
  async follow(
    { id }: Job,
    report: (status: ProgramStatus) => void,
    reportState: (state: ArrayState) => void,
  ): Promise<ProgramStatus> {
    const lost = (error: unknown): never => {
      throw new Error(`${messageOf(error)} The program (job ${id}) may still be running.`);
    };
    for (;;) {
      const { program, endedAt, message } = await this.call(`GET jobs/${id}`).catch(lost);
      reportState(await this.call('GET state').catch(lost));
      if (!program) throw new Error(message);
      report(program);
      if (endedAt !== null) return program;
      await sleep(POLL_MS);
    }
  }

  protected readonly call: ApiClient['call'] = (route, ...body) =>
    this.api.call(route, ...body).catch(async (error: unknown) => {
      throw error instanceof ApiError ? await this.reword(error) : error;
    });

  /** The server's advice is for those who write the requests themselves. */
  private async reword({ code, message, status, cause }: ApiError): Promise<Error> {
    if (code === 'unreachable') return new Error(`Cannot reach ${new URL(this.api.root).origin}: ${messageOf(cause)}.`);
    if (code === 'failed') return new Error(message);
    if (status === 400 || status === 413) return new InputError(message, code as InputErrorCode);
    if (code === 'not_in_control') {
      const control = await this.api.call('GET control').catch(() => undefined);
      return new Refusal(code, `${control?.holder ?? 'Another client'} holds control. To take over, add --takeover.`);
    }
    const advice = code === 'token_needed' ? 'The server needs a valid token. Put it in TCDA_TOKEN.' : message;
    return new Refusal(code as RefusalCode, advice);
  }
}
