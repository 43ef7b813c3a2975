import { setTimeout as sleep } from 'node:timers/promises';
import type { ProgramLimits } from '../../controller/procedures/programs/compile.js';
import type { ProgramSpec } from '../../controller/procedures/programs/schema.js';
import type { ProgramStatus } from '../../controller/procedures/programs/status.js';
import type { ArrayState } from '../../controller/station/state/array-state.js';
import { Refusal, type RefusalCode } from '../../controller/station/state/refusal.js';
import { InputError, type InputErrorCode, messageOf, quote } from '../../sim/base/input-error.js';
import type { ErrorBody, Job, StationInfo } from '../server/protocol/messages.js';

const POLL_MS = 200;
/** A park may ramp for a long time before it is answered. */
const TIMEOUT_MS = 60_000;
const CLIENT_NAME = `tcda-scan-${process.pid}`;

/** The server's advice is for those who write the requests themselves. */
const REWORDED = new Map<string, (message: string) => string>([
  ['token_needed', () => 'The server needs a valid token. Put it in TCDA_TOKEN.'],
  ['not_in_control', (message) => message.replace(/To take over, .*/, 'To take over, add --takeover.')],
]);

function apiRoot(url: string): URL {
  const withScheme = url.includes('://') ? url : `http://${url}`;
  const parsed = URL.canParse(withScheme) ? new URL(withScheme) : undefined;
  if (!parsed || !/^https?:$/.test(parsed.protocol) || parsed.username) {
    throw new InputError('--url must be an address such as http://127.0.0.1:8080; a token goes in TCDA_TOKEN.');
  }
  return new URL(`${parsed.pathname.replace(/\/$/, '')}/api/v1/`, parsed);
}

/** Scan programs on a running `tcda serve`. */
export class RemotePrograms {
  private readonly root: URL;

  constructor(
    url: string,
    private readonly token?: string,
  ) {
    this.root = apiRoot(url);
  }

  /** What the server will check a program against, and what it drives. */
  async bench(): Promise<ProgramLimits & Pick<StationInfo, 'backend'>> {
    const { mounting, design, backend } = await this.call<StationInfo>('GET', 'station');
    return { mounting, maxScanDeg: design.maxScanDeg, band: design.band, backend };
  }

  start(program: ProgramSpec, takeover?: boolean): Promise<Job> {
    return this.call('POST', 'programs', { program, takeover });
  }

  steer({ id }: Job, action: 'pause' | 'resume' | 'abort'): Promise<Job> {
    return this.call('POST', `jobs/${id}/${action}`);
  }

  /** Parks even if the job has just ended by itself. */
  async abortAndPark(job: Job): Promise<void> {
    await this.steer(job, 'abort').catch((error: unknown) => {
      if (!(error instanceof Refusal && error.code === 'job_ended')) throw error;
    });
    await this.call('POST', 'park');
    await this.release();
  }

  /** Lets others steer without taking over. Being refused only means that someone already has. */
  async release(): Promise<void> {
    await this.call('DELETE', 'control').catch((error: unknown) => {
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
      const { program, endedAt, message } = await this.call<Job>('GET', `jobs/${id}`).catch(lost);
      reportState(await this.call<ArrayState>('GET', 'state').catch(lost));
      if (!program) throw new Error(message);
      report(program);
      if (endedAt !== null) return program;
      await sleep(POLL_MS);
    }
  }

  private async call<Answer>(method: string, path: string, body?: object): Promise<Answer> {
    const response = await fetch(new URL(path, this.root), {
      method,
      headers: {
        'X-Tcda-Client': CLIENT_NAME,
        ...(this.token && { Authorization: `Bearer ${this.token}` }),
        ...(body && { 'Content-Type': 'application/json' }),
      },
      body: body && JSON.stringify(body),
      redirect: 'error',
      signal: AbortSignal.timeout(TIMEOUT_MS),
    }).catch((error: Error) => {
      throw new Error(`Cannot reach ${this.root.origin}: ${messageOf(error.cause ?? error)}.`);
    });
    const answer = (await response.json().catch(() => undefined)) as (Answer & Partial<ErrorBody>) | undefined;
    if (response.ok && answer) return answer;
    if (!answer?.error?.message) {
      throw new Error(`${quote(this.root.origin)} does not answer as "tcda serve" does (HTTP ${response.status}).`);
    }
    const { code, message } = answer.error;
    if (response.status === 400 || response.status === 413) throw new InputError(message, code as InputErrorCode);
    throw new Refusal(code as RefusalCode, REWORDED.get(code)?.(message) ?? message);
  }
}
