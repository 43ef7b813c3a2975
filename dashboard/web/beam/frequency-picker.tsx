import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { parseQuantity } from '../../../sim/base/units.js';
import type { Band } from '../../../sim/scan/band.js';
import { useAction } from '../link/use-action.js';
import { bandText, trimmed } from '../text/format.js';
import { Field, Form } from '../ui/form.js';
import { Problem } from '../ui/problem.js';

interface FrequencyPickerProps {
  readonly band: Band;
  readonly frequencyHz: number;
  onChange(frequencyHz: number): void;
}

const SLIDER_STEPS = 200;

export function FrequencyPicker({ band, frequencyHz, onChange }: FrequencyPickerProps): JSX.Element {
  const { lowHz, highHz } = band;
  const [draft, setDraft] = useState<string | null>(null);
  const entry = useAction();
  const shown = `${trimmed(frequencyHz / 1e9, 6)} GHz`;
  const stepHz = (highHz - lowHz) / SLIDER_STEPS;

  function choose(given: string | number): void {
    entry.run(() => {
      const hz = parseQuantity(given, 'Hz', 'The frequency');
      if (hz < lowHz || hz > highHz) {
        throw new InputError(`The frequency must lie in ${bandText(band)}, with its unit; got ${quote(given)}.`);
      }
      setDraft(null);
      onChange(hz);
    });
  }

  return (
    <Form class="frequency" onSubmit={() => choose(draft ?? frequencyHz)}>
      <Field label="Frequency" value={draft ?? shown} onInput={setDraft} />
      <input
        type="range"
        aria-label="Slide through the band"
        aria-valuetext={shown}
        max={SLIDER_STEPS}
        value={stepHz && (frequencyHz - lowHz) / stepHz}
        onInput={(event) => choose(Math.min(highHz, lowHz + stepHz * event.currentTarget.valueAsNumber))}
      />
      <Problem text={entry.problem} />
    </Form>
  );
}
