import type { JSX } from 'preact';
import type { Job } from '../../server/protocol/messages.js';
import { api, download } from '../link/api.js';
import { canOperate, isUnderWay, live } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { attempt } from '../state/notice.js';
import { useStore } from '../state/store.js';
import { clockText, durationText } from '../text/format.js';
import { Problem } from '../ui/problem.js';

export const JOB_NAMES: Readonly<Record<Job['kind'], string>> = {
  program: 'Program',
  calibration: 'Calibration',
  test: 'Test run',
  'line-check': 'Line check',
};

/** A test run leaves a file for every point. */
const FILES_IN_VIEW = 2;

function JobButtons({ job }: { readonly job: Job }): JSX.Element {
  const operable = canOperate(useStore(live));
  const { problem, run } = useAction();
  const button = (caption: string, verb: string): JSX.Element => (
    <button
      type="button"
      disabled={!operable}
      onClick={() => run(() => api(`jobs/${job.id}/${verb}`, { method: 'POST' }))}
    >
      {caption}
    </button>
  );
  return (
    <div class="row">
      {job.kind === 'program' && (job.status === 'paused' ? button('Resume', 'resume') : button('Pause', 'pause'))}
      {button('Abort', 'abort')}
      <Problem text={problem} />
    </div>
  );
}

function JobFiles({ job }: { readonly job: Job }): JSX.Element {
  const buttons = job.files
    .toSorted((a, b) => Number(a.endsWith('.s1p')) - Number(b.endsWith('.s1p')))
    .map((name) => {
      const save = (): Promise<void> => download(`jobs/${job.id}/files/${encodeURIComponent(name)}`, name);
      return (
        <button key={name} type="button" class="small" onClick={() => attempt('Not saved', save)}>
          Save {name}
        </button>
      );
    });
  return (
    <div class="row">
      {buttons.slice(0, FILES_IN_VIEW)}
      {buttons.length > FILES_IN_VIEW && (
        <details>
          <summary>{buttons.length - FILES_IN_VIEW} more files</summary>
          <div class="row">{buttons.slice(FILES_IN_VIEW)}</div>
        </details>
      )}
    </div>
  );
}

/** One job of any kind: under way, or as it ended. */
export function JobCard({ job, newest }: { readonly job: Job; readonly newest: boolean }): JSX.Element {
  const name = `${JOB_NAMES[job.kind]} ${job.id}`;
  const underWay = isUnderWay(job);
  return (
    <article class="job" aria-label={name}>
      <div class="row">
        <h3>{name}</h3>
        <span class="tag" data-tone={job.status}>
          {job.status}
        </span>
        <span class="note">
          by {job.by} at {clockText(job.startedAt)}
          {job.endedAt && ` · took ${durationText((Date.parse(job.endedAt) - Date.parse(job.startedAt)) / 1000)}`}
        </span>
      </div>
      {underWay && <progress aria-label={name} {...(job.total ? { value: job.done, max: job.total } : {})} />}
      <p>{job.message}</p>
      {underWay && <JobButtons job={job} />}
      {job.files.length > 0 && <JobFiles job={job} />}
      {job.details.length > 0 && (
        <details open={newest}>
          <summary>Details ({job.details.length})</summary>
          <pre>
            {job.details.map((line, at) => (
              <span key={at} data-missed={/^(FAIL|Warning)/.test(line) || undefined}>
                {line}
              </span>
            ))}
          </pre>
        </details>
      )}
    </article>
  );
}
