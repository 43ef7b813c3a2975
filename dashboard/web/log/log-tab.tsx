import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Run, StationInfo } from '../../server/protocol/messages.js';
import { download } from '../link/api.js';
import { useQuery } from '../link/use-query.js';
import { dateText } from '../text/format.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { SaveButton } from '../ui/save-button.js';
import { Replay } from './replay.js';

function RunRow({ run, onReplay }: { readonly run: Run; onReplay(): void }): JSX.Element {
  const started = dateText(run.startedAt);
  const facts = [
    `tcda ${run.command}`,
    run.design,
    run.backend,
    `last entry ${dateText(run.lastWriteAt)}`,
    `${Math.ceil(run.bytes / 1000)} kB`,
  ];
  const save = (): Promise<void> => download(`runs/${encodeURIComponent(run.id)}/csv`, `${run.id}.csv`);
  return (
    <li>
      <p>
        <b>{started}</b>
        <span class="note">{facts.join(' · ')}</span>
      </p>
      <button type="button" class="small" aria-label={`Replay the run of ${started}`} onClick={onReplay}>
        Replay
      </button>
      <SaveButton format="CSV" what={`the run of ${started}`} onSave={save} />
    </li>
  );
}

function RunList({ onReplay }: { onReplay(run: Run): void }): JSX.Element {
  const { data, error } = useQuery<{ runs: Run[] }>('runs');
  return (
    <Panel title="Run log" note="who asked for what, the volts applied, and every fault">
      <Problem text={error} />
      <ul class="records">
        {data?.runs.map((run) => (
          <RunRow key={run.id} run={run} onReplay={() => onReplay(run)} />
        ))}
      </ul>
    </Panel>
  );
}

export function LogTab({ station }: { readonly station: StationInfo }): JSX.Element {
  const [run, setRun] = useState<Run>();
  return run ? <Replay run={run} station={station} onClose={() => setRun(undefined)} /> : <RunList onReplay={setRun} />;
}
