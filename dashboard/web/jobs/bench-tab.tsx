import type { JSX } from 'preact';
import type { StationInfo } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { canOperate, isUnderWay, live } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { useQuery } from '../link/use-query.js';
import { createStore, useStore } from '../state/store.js';
import { ConfirmButton } from '../ui/confirm-button.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { TextSource } from '../ui/text-source.js';
import { type BenchProps, CalibrationPanel } from './calibration-panel.js';
import { JobList } from './job-list.js';
import { LineCheckPanel } from './line-check-panel.js';

/** Outlasts a visit to another tab. Null until the example is edited. */
const planText = createStore<string | null>(null);

function TestPanel({ analyser, idle }: BenchProps): JSX.Element {
  const example = useQuery<{ plan: string }>(analyser && 'tests/example');
  const plan = useStore(planText) ?? example.data?.plan ?? '';
  const { busy, problem, run } = useAction();
  return (
    <Panel title="Test run" class="test-plan" note="angles and limits, checked with the analyser">
      <TextSource
        label="Test plan as YAML"
        value={plan}
        placeholder="Leave this empty to run the bundled example."
        onInput={planText.set}
      />
      <div class="row">
        <ConfirmButton
          label="Run the test"
          confirm="Transmitter is off: start"
          disabled={busy || !idle || !analyser}
          onConfirm={() => run(() => api('tests', { body: { plan: plan.trim() ? plan : undefined } }))}
        />
      </div>
      <Problem text={problem} />
    </Panel>
  );
}

export function BenchTab({ station: { analyser } }: { readonly station: StationInfo }): JSX.Element {
  const now = useStore(live);
  const idle = canOperate(now) && !isUnderWay(now.job);
  return (
    <div class="columns bench">
      <div class="stack">
        <LineCheckPanel idle={idle} />
        {!analyser && <p class="caveat">These two need an analyser. Add an “analyser” section to the rig file.</p>}
        <CalibrationPanel analyser={analyser} idle={idle} />
        <TestPanel analyser={analyser} idle={idle} />
      </div>
      <JobList title="Calibrations and tests run" kinds={['line-check', 'calibration', 'test']} />
    </div>
  );
}
