import type { ScanRequest } from '../../../controller/planning/bias-target.js';
import type { Plan } from '../../../controller/planning/plan.js';
import type { RunLog } from '../../../controller/procedures/run-log/run-log.js';
import type { ArrayState, Controller } from '../../../controller/station/state/array-state.js';
import { Refusal } from '../../../controller/station/state/refusal.js';
import { messageOf } from '../../../sim/base/input-error.js';
import { type Mounting, resolveDirection } from '../../../sim/scan/coordinates.js';
import type { Caller } from '../access/gate.js';
import { Jobs, type Task } from '../jobs/jobs.js';
import type { Control, Job, Snapshot } from '../protocol/messages.js';
import { refuseMisspeltBand } from '../protocol/request-body.js';
import { Alarms } from './alarms.js';
import { ControlLease } from './control-lease.js';

export interface ArbiterSettings {
  readonly controller: Controller;
  readonly mounting: Mounting;
  readonly maxScanDeg: number;
  readonly note: RunLog['note'];
  /** @param urgent Whether every viewer must get it, however far behind it is. */
  publish(message: Snapshot, urgent?: boolean): void;
}

/** The one way to the array for routes, stream and rotctld: it decides whose commands count, and records the rest. */
export class CommandArbiter {
  readonly alarms = new Alarms((alarms, isNews) => this.settings.publish({ type: 'alarms', alarms }, isNews));
  readonly jobs = new Jobs((job, before) => this.#onJob(job, before));
  readonly lease = new ControlLease((by, what) => {
    this.settings.note(by, what);
    this.#publishControl();
  });
  readonly #stopWatching: () => void;

  constructor(readonly settings: ArbiterSettings) {
    settings.publish({ type: 'alarms', alarms: [] });
    this.#publishControl();
    this.#stopWatching = this.alarms.watch(settings.controller);
  }

  get state(): ArrayState {
    return this.settings.controller.state;
  }

  get control(): Control {
    const job = this.jobs.running;
    const lease = this.lease.current ?? (job && { holder: job.by, since: job.startedAt });
    return { holder: lease?.holder ?? null, since: lease?.since ?? null, job: job?.id ?? null };
  }

  /** `body` is unchecked; its direction may be in any of the three forms. */
  async scan(caller: Caller, body: Readonly<Record<string, unknown>>): Promise<Plan> {
    const { controller, mounting, maxScanDeg } = this.settings;
    const direction = this.#recordingRefusal(caller, 'scan', () => {
      refuseMisspeltBand(body);
      return resolveDirection(body, mounting, maxScanDeg);
    });
    this.authorise(caller, 'scan');
    const band = body.band as ScanRequest['band'];
    return controller.scan(band === undefined ? direction : { ...direction, band }, caller.name);
  }

  async park(caller: Caller): Promise<ArrayState> {
    this.authorise(caller, 'park');
    return this.settings.controller.park(caller.name);
  }

  async reset(caller: Caller): Promise<ArrayState> {
    this.authorise(caller, 'reset');
    return this.settings.controller.reset(caller.name);
  }

  /** Nothing here may refuse or delay it. */
  stop(caller: Caller): Promise<ArrayState> {
    const stopped = this.settings.controller.stop(caller.name);
    void this.jobs.abort(`Aborted by the emergency stop of ${caller.name}.`);
    return stopped;
  }

  /** Throws unless the caller may drive the array now. A caller with a token takes control by doing so. */
  authorise(caller: Caller, action: string): void {
    this.#recordingRefusal(caller, action, () => {
      this.jobs.requireIdle();
      this.lease.check(caller.name);
    });
    if (caller.hasToken && !this.lease.current) this.lease.grant(caller.name);
  }

  async takeControl(caller: Caller, takeover = false): Promise<Control> {
    if (!takeover && this.control.holder !== caller.name) this.authorise(caller, 'control');
    // The lease changes hands first, so that nobody else gets in while a job winds down.
    this.lease.grant(caller.name);
    if (takeover) await this.jobs.abort(`Aborted: ${caller.name} took over.`);
    return this.control;
  }

  async startJob(caller: Caller, kind: Job['kind'], task: Task, takeover = false): Promise<Job> {
    if (takeover) await this.takeControl(caller, true);
    this.authorise(caller, kind);
    const { state } = this.state;
    if (state === 'stopped' || state === 'fault') throw new Refusal(state, `The state is ${state}. Reset first.`);
    return this.jobs.start(kind, caller.name, task);
  }

  async steerJob(caller: Caller, id: number, action: 'pause' | 'resume' | 'abort'): Promise<Job> {
    const job = this.jobs.get(id);
    if (job.endedAt !== null) throw new Refusal('job_ended', `Job ${id} has already ended.`);
    if (job.by !== caller.name) {
      throw new Refusal('not_in_control', `Job ${id} belongs to ${job.by}. Take over control, or stop, to end it.`);
    }
    if (action === 'abort') await this.jobs.abort(`Aborted by ${caller.name}.`);
    else this.jobs.setPaused(action === 'pause');
    return this.jobs.get(id);
  }

  acknowledge(caller: Caller, ids?: readonly number[]): void {
    for (const { message } of this.alarms.acknowledge(caller.name, ids)) {
      this.settings.note(caller.name, `Acknowledged: ${message}`);
    }
  }

  async close(): Promise<void> {
    await this.jobs.abort('The server is shutting down.');
    this.#stopWatching();
    this.lease.close();
  }

  #recordingRefusal<Result>(caller: Caller, action: string, check: () => Result): Result {
    try {
      return check();
    } catch (error) {
      this.settings.note(caller.name, `Refused ${action}: ${messageOf(error)}`);
      throw error;
    }
  }

  #onJob(job: Job, before: Job | undefined): void {
    this.settings.publish({ type: 'job', job });
    if (job.status === before?.status) return;
    const summary = `Job ${job.id} (${job.kind}) ${job.status}${job.endedAt ? `: ${job.message}` : '.'}`;
    this.settings.note(job.by, summary);
    if (job.status === 'failed') this.alarms.raise('job', summary, false);
    this.#publishControl();
  }

  #publishControl(): void {
    this.settings.publish({ type: 'control', ...this.control });
  }
}
