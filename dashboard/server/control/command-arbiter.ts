import type { ScanRequest } from '../../../controller/planning/bias-target.js';
import type { Plan } from '../../../controller/planning/plan.js';
import type { RunLog } from '../../../controller/procedures/run-log/run-log.js';
import type { ArrayState, Controller } from '../../../controller/station/state/array-state.js';
import { Refusal } from '../../../controller/station/state/refusal.js';
import { messageOf } from '../../../sim/base/input-error.js';
import { type Mounting, resolveDirection } from '../../../sim/scan/coordinates.js';
import type { Caller } from '../access/gate.js';
import { Jobs, type Task } from '../jobs/jobs.js';
import type { Alarm, Control, Job, Snapshot } from '../protocol/messages.js';
import { refuseMisspeltBand } from '../protocol/request-body.js';
import { AlarmFile } from './alarm-file.js';
import { Alarms } from './alarms.js';
import { ControlLease } from './control-lease.js';

export interface ArbiterSettings {
  readonly controller: Controller;
  readonly mounting: Mounting;
  readonly maxScanDeg: number;
  /** Where unacknowledged alarms are kept. */
  readonly alarmPath: string;
  readonly note: RunLog['note'];
  /** @param urgent Whether every viewer must get it, however far behind it is. */
  publish(message: Snapshot, urgent?: boolean): void;
}

/** The one way to the array for routes, stream and rotctld: it decides whose commands count, and records the rest. */
export class CommandArbiter {
  readonly alarms = new Alarms((alarms, isNews) => {
    this.settings.publish({ type: 'alarms', alarms }, isNews);
    this.#alarmFile.save(alarms);
  });
  readonly jobs = new Jobs((job, before) => this.#onJob(job, before));
  readonly lease = new ControlLease((by, what) => {
    this.settings.note(by, what);
    this.#publishControl();
  });
  readonly #alarmFile: AlarmFile;
  readonly #stopWatching: () => void;
  #trackerPausedBy: string | undefined;

  constructor(readonly settings: ArbiterSettings) {
    this.#alarmFile = new AlarmFile(settings.alarmPath, (trouble) =>
      trouble === null ? this.alarms.clear('storage') : this.alarms.raise('storage', trouble, true),
    );
    const { alarms, problem } = this.#alarmFile.read();
    this.alarms.restore(alarms, this.state.state === 'stopped');
    if (problem) this.alarms.raise('storage', problem, false);
    this.#publishControl();
    this.#stopWatching = this.alarms.watch(settings.controller);
  }

  get state(): ArrayState {
    return this.settings.controller.state;
  }

  get control(): Control {
    const job = this.jobs.running;
    const lease = this.lease.current ?? (job && { holder: job.by, since: job.startedAt });
    const control = { holder: lease?.holder ?? null, since: lease?.since ?? null, job: job?.id ?? null };
    return this.#trackerPausedBy === undefined ? control : { ...control, trackerPausedBy: this.#trackerPausedBy };
  }

  /** Whose park keeps a rotctld tracker from being followed, for as long as that park stands. */
  get trackerPausedBy(): string | undefined {
    return this.#trackerPausedBy;
  }

  set trackerPausedBy(by: string | undefined) {
    if (by === this.#trackerPausedBy) return;
    this.#trackerPausedBy = by;
    this.#publishControl();
  }

  /** The alarms, once they are stored, so that none that a script has been told of is lost to a hard kill. */
  async storedAlarms(): Promise<readonly Alarm[]> {
    await this.#alarmFile.flush();
    return this.alarms.list;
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

  /** Whoever has control may park during a job, which ends it. The ramp starts at once; the answer waits for both. */
  async park(caller: Caller): Promise<ArrayState> {
    const { controller } = this.settings;
    if (!this.jobs.running || this.control.holder !== caller.name) {
      this.authorise(caller, 'park');
      return controller.park(caller.name);
    }
    const ended = this.jobs.abort(`Aborted: ${caller.name} parked the array.`);
    try {
      return await controller.park(caller.name);
    } catch (error) {
      if (!(error instanceof Refusal && error.code === 'superseded')) throw error;
      // A job parks as it winds down, which takes the place of this request.
      await ended;
      if (this.state.state !== 'parked') throw error;
      return this.state;
    } finally {
      await ended;
    }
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
    this.#requireOwnJob(caller, id);
    if (action === 'abort') await this.jobs.abort(`Aborted by ${caller.name}.`);
    else this.jobs.setPaused(action === 'pause');
    return this.jobs.get(id);
  }

  answerJob(caller: Caller, id: number, channel: string, text: string): Job {
    this.#requireOwnJob(caller, id);
    this.jobs.answer(channel, text);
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
    await this.#alarmFile.close();
  }

  #recordingRefusal<Result>(caller: Caller, action: string, check: () => Result): Result {
    try {
      return check();
    } catch (error) {
      this.settings.note(caller.name, `Refused ${action}: ${messageOf(error)}`);
      throw error;
    }
  }

  #requireOwnJob(caller: Caller, id: number): void {
    const job = this.jobs.get(id);
    if (job.endedAt !== null) throw new Refusal('job_ended', `Job ${id} has already ended.`);
    if (job.by !== caller.name) {
      throw new Refusal('not_in_control', `Job ${id} belongs to ${job.by}. Take over control, or stop, to end it.`);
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
