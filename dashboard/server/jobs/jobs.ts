import { callListener } from '../../../controller/config/host/listeners.js';
import { Refusal } from '../../../controller/station/state/refusal.js';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import type { Job } from '../protocol/messages.js';

const JOBS_KEPT = 20;
const MAX_DETAILS = 200;

export type Progress = Partial<Pick<Job, 'done' | 'total' | 'message' | 'details' | 'program' | 'line'>> & {
  readonly paused?: boolean;
};

export interface Outcome extends Omit<Progress, 'paused'> {
  readonly succeeded: boolean;
  /** Paths on the server, by the name that clients know them by. */
  readonly files?: ReadonlyMap<string, string>;
}

export interface JobContext {
  readonly by: string;
  readonly signal: AbortSignal;
  report(progress: Progress): void;
}

export interface JobHandle {
  readonly finished: Promise<Outcome>;
  pause?(): void;
  resume?(): void;
  /** Takes what a person saw on the line that a line check is holding. */
  answer?(channel: string, text: string): void;
}

/** Starts work whose input has already been checked. */
export type Task = (context: JobContext) => JobHandle;

interface JobRecord {
  job: Job;
  files?: ReadonlyMap<string, string>;
}

interface Running {
  readonly entry: JobRecord;
  readonly aborter: AbortController;
  readonly work: JobHandle;
  readonly ended: Promise<void>;
}

/** Long work that drives the array, one at a time. */
export class Jobs {
  readonly #entries: JobRecord[] = [];
  #running: Running | undefined;

  /** @param onChange `before` is undefined for a new job. */
  constructor(private readonly onChange: (job: Job, before: Job | undefined) => void) {}

  get running(): Job | undefined {
    return this.#running?.entry.job;
  }

  /** Newest first. */
  get list(): Job[] {
    return this.#entries.map(({ job }) => job);
  }

  get(id: number): Job {
    return this.#find(id).job;
  }

  filePath(id: number, name: string): string {
    const path = this.#find(id).files?.get(name);
    if (path === undefined) throw new InputError(`Job ${id} has no such file.`, 'not_found');
    return path;
  }

  requireIdle(): void {
    const job = this.running;
    if (!job) return;
    const what = `Job ${job.id}, a ${job.kind} started by ${job.by}, is driving the array.`;
    throw new Refusal('job_running', `${what} Abort it or take over. A stop always works.`);
  }

  start(kind: Job['kind'], by: string, task: Task): Job {
    this.requireIdle();
    const id = (this.#entries[0]?.job.id ?? 0) + 1;
    const blank = { endedAt: null, done: 0, total: null, message: 'Starting.', details: [], files: [] };
    const entry: JobRecord = {
      job: { id, kind, by, status: 'running', startedAt: new Date().toISOString(), ...blank },
    };
    const aborter = new AbortController();
    const report = ({ paused, ...progress }: Progress): void => {
      if (entry.job.endedAt === null) this.#update(entry, { ...progress, status: paused ? 'paused' : 'running' });
    };
    const work = task({ by: `${by} (job ${id})`, signal: aborter.signal, report });
    const ended = work.finished
      .catch((error): Outcome => ({ succeeded: false, message: messageOf(error) }))
      .then((outcome) => this.#end(entry, outcome, aborter.signal));
    this.#running = { entry, aborter, work, ended };
    this.#entries.unshift(entry);
    this.#entries.splice(JOBS_KEPT);
    callListener(this.onChange, entry.job, undefined);
    return entry.job;
  }

  setPaused(paused: boolean): void {
    const work = this.#running?.work;
    if (!work?.pause || !work.resume) throw new Refusal('not_pausable', 'Only a running program can be paused.');
    if (paused) work.pause();
    else work.resume();
  }

  answer(channel: string, text: string): void {
    const work = this.#running?.work;
    if (!work?.answer) throw new Refusal('not_holding', 'Only a running line check takes an answer.');
    work.answer(channel, text);
  }

  /** Resolves once the running job, if any, has let go of the array. */
  async abort(reason: string): Promise<void> {
    const running = this.#running;
    running?.aborter.abort(new Refusal('aborted', reason));
    await running?.ended;
  }

  #find(id: number): JobRecord {
    const entry = this.#entries.find(({ job }) => job.id === id);
    if (!entry) throw new InputError(`There is no job ${id}; the last ${JOBS_KEPT} are kept.`, 'not_found');
    return entry;
  }

  #end(entry: JobRecord, { succeeded, files, ...progress }: Outcome, signal: AbortSignal): void {
    this.#running = undefined;
    entry.files = files;
    const aborted = signal.aborted && !succeeded;
    this.#update(entry, {
      ...(succeeded && { done: entry.job.total ?? entry.job.done }),
      ...progress,
      ...(aborted && { message: messageOf(signal.reason) }),
      status: succeeded ? 'succeeded' : aborted ? 'aborted' : 'failed',
      endedAt: new Date().toISOString(),
      files: [...(files?.keys() ?? [])],
    });
  }

  #update(entry: JobRecord, changes: Partial<Job>): void {
    const before = entry.job;
    entry.job = { ...before, ...changes, details: (changes.details ?? before.details).slice(0, MAX_DETAILS) };
    if (this.#entries.includes(entry)) callListener(this.onChange, entry.job, before);
  }
}
