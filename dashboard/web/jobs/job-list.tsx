import type { JSX } from 'preact';
import type { Job } from '../../server/protocol/messages.js';
import { live } from '../link/live.js';
import { useQuery } from '../link/use-query.js';
import { useStore } from '../state/store.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { JobCard } from './job-card.js';

interface JobListProps {
  readonly title: string;
  readonly kinds: readonly Job['kind'][];
}

/** Jobs since the server started, newest first. The newest follows the stream. */
export function JobList({ title, kinds }: JobListProps): JSX.Element {
  const { job: newest } = useStore(live);
  const { data, error } = useQuery<{ jobs: Job[] }>('jobs', undefined, newest?.id);
  const jobs = [...(newest ? [newest] : []), ...(data?.jobs ?? []).filter(({ id }) => id !== newest?.id)]
    .filter(({ kind }) => kinds.includes(kind))
    .sort((a, b) => b.id - a.id);
  return (
    <Panel title={title} class="jobs">
      <Problem text={error} />
      {jobs.length === 0 && <p class="empty">None since the server started.</p>}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls has to be within the keyboard's reach. */}
      <section class="job-list" aria-label={`${title}, newest first`} tabIndex={0}>
        {jobs.map((job) => (
          <JobCard key={job.id} job={job} newest={job === jobs[0]} />
        ))}
      </section>
    </Panel>
  );
}
