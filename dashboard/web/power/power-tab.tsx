import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { messageOf } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';
import type { StationInfo } from '../../server/protocol/messages.js';
import { live, shownPlan } from '../link/live.js';
import { useStore } from '../state/store.js';
import { trimmed } from '../text/format.js';
import { Field } from '../ui/form.js';
import { Problem } from '../ui/problem.js';
import { DistortionPanel } from './distortion-panel.js';
import { SwingPanel } from './swing-panel.js';

function readPower(text: string): { powerDbm?: number; problem?: string } {
  try {
    return { powerDbm: parseQuantity(text, 'dBm', 'The power') };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

/** What RF power does to the diodes at the bias in force: the stated power at first, or any that is typed. */
export function PowerTab({ station: { design } }: { readonly station: StationInfo }): JSX.Element {
  const now = useStore(live);
  const plan = shownPlan(now);
  const [typed, setTyped] = useState('');
  const usualDbm = design.powerDbm ?? 0;
  const { powerDbm, problem } = typed.trim() === '' ? { powerDbm: usualDbm, problem: undefined } : readPower(typed);
  const stale = !now.array?.plan;

  if (!design.groups.some(({ junction }) => junction)) {
    return <p class="panel empty">This design has no varactors, so its model is linear at any power.</p>;
  }
  return (
    <>
      <div class="panel row power-entry">
        <Field
          label="Power at each element"
          value={typed}
          placeholder={`${trimmed(usualDbm, 2)}dBm`}
          onInput={setTyped}
        />
        <span class="note">Such as 10dBm or 100mW. It changes these predictions, and not the bias.</span>
      </div>
      <Problem text={problem} />
      {plan ? (
        <SwingPanel design={design} plan={plan} powerDbm={powerDbm} stale={stale} />
      ) : (
        <p class="panel empty">No plan is in force. Enter a direction, or click the map.</p>
      )}
      <DistortionPanel design={design} plan={stale ? null : plan} powerDbm={powerDbm} />
    </>
  );
}
