import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { ProgramPreview } from '../../server/messages.js';
import { durationText } from '../format.js';
import { api } from '../link/api.js';
import { canOperate, isUnderWay, live } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { createStore, useStore } from '../store.js';
import { Form } from '../ui/form.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { JobList } from './job-list.js';
import { type ProgramDraft, programOf } from './program-draft.js';
import { ProgramFields } from './program-fields.js';
import { programPath } from './program-path.js';

/** Outlasts a visit to another tab. */
const savedDraft = createStore<ProgramDraft>({
  kind: 'raster',
  form: 'polar',
  atEnd: 'hold',
  outsideCone: 'refuse',
  typed: {},
});

export function ProgramsTab(): JSX.Element {
  const now = useStore(live);
  const draft = useStore(savedDraft);
  const [checked, setChecked] = useState<{ draft: ProgramDraft; preview: ProgramPreview }>();
  const preview = checked?.draft === draft ? checked.preview : undefined;
  const { busy, problem, run } = useAction();
  useEffect(() => {
    programPath.set(preview?.path ?? []);
    return () => programPath.set([]);
  }, [preview]);

  async function check(): Promise<void> {
    setChecked({ draft, preview: await api('programs/check', { body: { program: programOf(draft) } }) });
  }
  async function start(): Promise<void> {
    await api('programs', { body: { program: programOf(draft) } });
    if (!preview) await check();
  }

  return (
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
            <span role="status">
              {preview && `${preview.count} points in ${durationText(preview.durationS)}, drawn on the map`}
            </span>
          </div>
          <Problem text={problem} />
        </Form>
      </Panel>
      <JobList title="Programs run" kinds={['program']} />
    </div>
  );
}
