import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError, messageOf } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';
import type { GivenAngles } from '../../../sim/scan/coordinates.js';
import { BROADSIDE, type Direction } from '../../../sim/scan/direction.js';
import type { ScanBody, StationInfo } from '../../server/protocol/messages.js';
import { canOperate, isUnderWay, type Live, live } from '../link/live.js';
import { useStore } from '../state/store.js';
import { type AngleForm, FORM_CHOICES, FORMS, type FormName } from '../text/angle-forms.js';
import { bandText, directionText } from '../text/format.js';
import { Choice, Field, Form } from '../ui/form.js';
import { Panel } from '../ui/panel.js';
import { Problem } from '../ui/problem.js';
import { bandEntry, refusal, steer, typedBand } from './steering.js';

/** Only the numbers are read here. Whether they are in range is for the controller to say. */
function readEntries({ keys, names, unit }: AngleForm, entries: readonly string[], maxScanDeg: number): ScanBody {
  try {
    const angles: GivenAngles = Object.fromEntries(
      keys.map((key, at) => [key, parseQuantity(entries[at], unit, names[at])]),
    );
    return angles as ScanBody;
  } catch (error) {
    throw new InputError(`${messageOf(error)} The cone reaches from θ = 0° to ${maxScanDeg}°.`);
  }
}

function Position({ target, station }: { readonly target: Direction; readonly station: StationInfo }): JSX.Element {
  const [u, v] = FORMS.cosines.entries(target);
  const [azimuth, elevation] = FORMS.sky.entries(target, station.mounting);
  return (
    <p class="position">
      <b>{directionText(target)}</b>
      <span class="note">
        u {u}, v {v} · Az {azimuth}°, El {elevation}°
      </span>
    </p>
  );
}

function idleText({ array, job }: Live, maxScanDeg: number): string {
  if (array?.state === 'stopped') return 'Stopped. Steering needs a reset.';
  if (array?.state === 'fault') return 'There is a fault. Steering needs a reset.';
  if (job?.kind === 'calibration' && isUnderWay(job)) return 'A calibration is setting the bias.';
  return `Not pointing. The cone reaches ${maxScanDeg}° from broadside.`;
}

export function SteeringForm({ station }: { readonly station: StationInfo }): JSX.Element {
  const { band, maxScanDeg } = station.design;
  const now = useStore(live);
  const refused = useStore(refusal);
  useStore(typedBand);
  const [formName, setFormName] = useState<FormName>('polar');
  // The fields follow the array until the operator edits them.
  const [draft, setDraft] = useState<readonly string[] | null>(null);
  const form: AngleForm = FORMS[formName];
  const target = now.array?.target;
  const entries = draft ?? form.entries(target ?? now.lastPlan ?? BROADSIDE, station.mounting);
  const disabled = now.session?.role !== 'operator';

  async function submit(): Promise<void> {
    const arrived = await steer(() => readEntries(form, entries, maxScanDeg), band);
    if (arrived) setDraft((latest) => (latest === draft ? null : latest));
  }
  function changeForm(name: FormName): void {
    setFormName(name);
    setDraft(null);
  }

  return (
    <Panel
      title="Steering"
      class="steering"
      tools={<Choice label="Coordinates" value={formName} options={FORM_CHOICES} onChange={changeForm} />}
    >
      <Form class="steering-fields" onSubmit={submit}>
        {form.labels.map((label, at) => (
          <Field
            key={label}
            label={label}
            value={entries[at]}
            disabled={disabled}
            onInput={(text) => setDraft(entries.with(at, text))}
          />
        ))}
        <Field
          label="Band, such as 2.4GHz:2.5GHz"
          value={bandEntry(band)}
          placeholder={`All of ${bandText(band)}`}
          disabled={disabled}
          onInput={typedBand.set}
        />
        <button type="submit" class="primary" disabled={!canOperate(now)}>
          Steer
        </button>
      </Form>
      <div class="outcome">
        {refused && <Problem text={refused} />}
        {!refused && target && <Position target={target} station={station} />}
        {!refused && !target && <p class="note">{idleText(now, maxScanDeg)}</p>}
      </div>
    </Panel>
  );
}
