import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Job, ProgramPreview, StationInfo } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { canOperate, isUnderWay, live, shownPlan } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { checkedPath, startedPath } from '../map/map-layer.js';
import { History } from '../match/history.js';
import { MatchReadouts } from '../match/readouts.js';
import { createStore, useStore } from '../state/store.js';
import { durationText } from '../text/format.js';
import { Form } from '../ui/form.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { JobList } from './job-list.js';
import { type ProgramDraft, programOf } from './program-draft.js';
import { ProgramFields } from './program-fields.js';

/** Outlasts a visit to another tab. */
const savedDraft = createStore<ProgramDraft>({
  kind: 'raster',
  form: 'polar',
  atEnd: 'hold',
  outsideCone: 'refuse',
  typed: {},
});

function previewText({ count, omitted, durationS }: ProgramPreview): string {
  return `${count} points in ${durationText(durationS)}${omitted > 0 ? `; ${omitted} left out` : ''}`;
}

export function ProgramsTab({ station: { design } }: { readonly station: StationInfo }): JSX.Element {
  const now = useStore(live);
  const plan = shownPlan(now);
  const draft = useStore(savedDraft);
  const [checked, setChecked] = useState<{ draft: ProgramDraft; preview: ProgramPreview }>();
  const preview = checked?.draft === draft ? checked.preview : undefined;
  const { busy, problem, run } = useAction();
  useEffect(() => {
    checkedPath.set(preview?.path ?? null);
    return () => checkedPath.set(null);
  }, [preview]);

  async function check(): Promise<ProgramPreview> {
    const found = await api<ProgramPreview>('programs/check', { body: { program: programOf(draft) } });
    setChecked({ draft, preview: found });
    return found;
  }
  async function start(): Promise<void> {
    const { path } = preview ?? (await check());
    const { startedAt } = await api<Job>('programs', { body: { program: programOf(draft) } });
    startedPath.set({ startedAt, path });
  }

  return (
    <>
      <div class="columns">
        <Panel title="Scan program" note="checked whole before it starts">
          <Form class="stack" onSubmit={() => run(check)}>
            <ProgramFields draft={draft} onChange={savedDraft.set} />
            <div class="row">
              <button type="submit" disabled={busy || now.link !== 'live'}>
                Check
              </button>
              <button
                type="button"
                class="primary"
                disabled={busy || !canOperate(now) || isUnderWay(now.job)}
                onClick={() => run(start)}
              >
                Start program
              </button>
              <span role="status">{preview && previewText(preview)}</span>
            </div>
            <Problem text={problem} />
          </Form>
        </Panel>
        <JobList title="Programs run" kinds={['program']} />
      </div>
      <MatchReadouts design={design} figures={plan?.prediction} tuning={plan?.tuning} stale={!now.array?.plan} />
      <History design={design} />
    </>
  );
}
