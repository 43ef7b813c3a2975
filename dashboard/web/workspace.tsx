import type { JSX } from 'preact';
import type { StationInfo } from '../server/protocol/messages.js';
import { BeamTab } from './beam/beam-tab.js';
import { CellTab } from './cell/cell-tab.js';
import { BenchTab } from './jobs/bench-tab.js';
import { JOB_NAMES } from './jobs/job-card.js';
import { ProgramsTab } from './jobs/programs-tab.js';
import { isUnderWay, live } from './link/live.js';
import { LogTab } from './log/log-tab.js';
import { OperateTab } from './match/operate-tab.js';
import { PowerTab } from './power/power-tab.js';
import { createStore, useStore } from './state/store.js';
import { chooseTheme, theme } from './state/theme.js';
import { ControlStatus } from './status/control.js';
import { ErrorBoundary } from './ui/problem.js';

const TABS = [
  { hash: '#operate', caption: 'Operate', View: OperateTab },
  { hash: '#beam', caption: 'Beam', View: BeamTab },
  { hash: '#cell', caption: 'Cell', View: CellTab },
  { hash: '#power', caption: 'RF power', View: PowerTab },
  { hash: '#programs', caption: 'Programs', View: ProgramsTab },
  { hash: '#bench', caption: 'Calibrate and test', View: BenchTab },
  { hash: '#log', caption: 'Run log', View: LogTab },
];

const address = createStore(location.hash);
addEventListener('hashchange', () => address.set(location.hash));

/** Leads to the job that is driving the array, from any tab. */
function JobLink(): JSX.Element | null {
  const { job } = useStore(live);
  if (!job || !isUnderWay(job)) return null;
  return (
    <a class="tag" data-tone={job.status} href={job.kind === 'program' ? '#programs' : '#bench'}>
      {JOB_NAMES[job.kind]} {job.status}
      {job.total !== null && ` ${job.done}/${job.total}`}
    </a>
  );
}

/** The tabs, of which the address names one. */
export function Workspace({ station }: { readonly station: StationInfo }): JSX.Element {
  const asked = useStore(address);
  const shown = TABS.find(({ hash }) => hash === asked) ?? TABS[0];
  return (
    <div class="workspace stack">
      <div class="tab-bar">
        <nav aria-label="Views">
          {TABS.map(({ hash, caption }) => (
            <a key={hash} href={hash} aria-current={hash === shown.hash ? 'page' : undefined}>
              {caption}
            </a>
          ))}
        </nav>
        <div class="row">
          <JobLink />
          <ControlStatus />
          <ThemeButton />
        </div>
      </div>
      <ErrorBoundary key={shown.hash}>
        <shown.View station={station} />
      </ErrorBoundary>
    </div>
  );
}

function ThemeButton(): JSX.Element {
  const other = useStore(theme) === 'dark' ? 'light' : 'dark';
  const name = `Switch to the ${other} theme`;
  return (
    <button type="button" class="quiet" aria-label={name} title={name} onClick={() => chooseTheme(other)}>
      <svg class="icon" viewBox="0 0 16 16" aria-hidden="true">
        <circle cx="8" cy="8" r="6" />
        <path d="M8 2a6 6 0 0 1 0 12Z" fill="currentColor" />
      </svg>
    </button>
  );
}
