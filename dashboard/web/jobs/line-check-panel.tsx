import type { JSX } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Job } from '../../server/protocol/messages.js';
import { api } from '../link/api.js';
import { canOperate, isUnderWay, live } from '../link/live.js';
import { useAction } from '../link/use-action.js';
import { useStore } from '../state/store.js';
import { trimmed } from '../text/format.js';
import { ConfirmButton } from '../ui/confirm-button.js';
import { Field, Form } from '../ui/form.js';
import { Panel, Readout } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';

function StartForm({ idle }: { readonly idle: boolean }): JSX.Element {
  const [stepV, setStepV] = useState('1');
  const [names, setNames] = useState('');
  const { busy, problem, run } = useAction();
  const channels = names.split(',').flatMap((name) => name.trim() || []);
  return (
    <>
      <p>
        Moves one line at a time from its safe bias, for you to meter. The others stay parked, and the permit off.
        Disconnect the array first: a line that is wired in reverse would forward-bias its diodes.
      </p>
      <div class="fields">
        <Field label="Step (V)" value={stepV} onInput={setStepV} />
        <Field label="Channels" value={names} placeholder="all, or a, b" onInput={setNames} />
      </div>
      <div class="row">
        <ConfirmButton
          label="Check the lines"
          confirm="Transmitter is off: start"
          disabled={busy || !idle}
          onConfirm={() => run(() => api('line-checks', { body: { stepV, channels } }))}
        />
      </div>
      <Problem text={problem} />
    </>
  );
}

/** Stays in place between lines, so that the keyboard's focus does. */
function AnswerForm({ job: { id, line, done, total, details } }: { readonly job: Job }): JSX.Element {
  const [reading, setReading] = useState('');
  const [note, setNote] = useState('');
  const { busy, problem, run } = useAction();
  const disabled = !canOperate(useStore(live)) || busy || !line;
  const fields = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => fields.current?.querySelector('input')?.focus(), []);
  const send = async (answer: string): Promise<void> => {
    if (disabled) return;
    await run(async () => {
      await api(`jobs/${id}/answer`, { body: { channel: line.name, answer } });
      setReading('');
      setNote('');
    });
  };
  const hasReading = reading.trim() !== '';
  // A reading that has been typed is judged, so "yes" cannot pass over it; beside "no" or "skip" it is kept as a note.
  const button = (caption: string, word: string): JSX.Element => (
    <button
      type="button"
      disabled={disabled || (word === 'yes' && hasReading)}
      onClick={({ detail: clicks }) => clicks < 2 && send(`${word}; ${hasReading ? `read ${reading}` : ''} ${note}`)}
    >
      {caption}
    </button>
  );
  const last = details.at(-1);
  return (
    <Form class="stack" onSubmit={() => send(`${reading}; ${note}`)}>
      <dl class="readouts" aria-live="polite">
        <Readout
          label={`Line ${Math.min(done + 1, total ?? 1)} of ${total}`}
          value={line?.name ?? '–'}
          detail={line ? `${line.source}, output ${line.output}` : 'moving'}
        />
        <Readout
          label="Should read"
          value={line ? trimmed(line.expectedV, 3) : '–'}
          unit="V"
          detail={line ? `± ${trimmed(line.toleranceV, 3)} V; the others stay parked` : 'moving'}
        />
      </dl>
      <div class="fields" ref={fields}>
        <Field label="Meter reading (V)" value={reading} onInput={setReading} />
        <Field label="Note" value={note} onInput={setNote} />
      </div>
      <div class="row">
        <button type="submit" class="primary" disabled={disabled || !hasReading}>
          Record the reading
        </button>
        {button('It is right', 'yes')}
        {button('It is wrong', 'no')}
        {button('Skip', 'skip')}
      </div>
      <Problem text={problem} />
      <p role="status" class={last?.startsWith('FAIL') ? 'problem' : 'note'}>
        {last}
      </p>
    </Form>
  );
}

/** @param idle Whether this tab may start something now. */
export function LineCheckPanel({ idle }: { readonly idle: boolean }): JSX.Element {
  const { job } = useStore(live);
  return (
    <Panel title="Line check" note="the wiring, with a voltmeter">
      {job?.kind === 'line-check' && isUnderWay(job) ? (
        <AnswerForm key={job.id} job={job} />
      ) : (
        <StartForm idle={idle} />
      )}
    </Panel>
  );
}
