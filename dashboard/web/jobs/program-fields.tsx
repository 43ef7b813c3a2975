import type { JSX } from 'preact';
import { FORM_CHOICES } from '../text/angle-forms.js';
import { Choice, Field } from '../ui/form.js';
import { TextSource } from '../ui/text-source.js';
import { entryRows, type ProgramDraft, takesOutsideCone } from './program-draft.js';

interface ProgramFieldsProps {
  readonly draft: ProgramDraft;
  onChange(draft: ProgramDraft): void;
}

const KINDS = [
  ['raster', 'Raster'],
  ['conical', 'Conical'],
  ['spiral', 'Spiral'],
  ['track', 'Track'],
  ['file', 'File'],
] as const;
const ENDINGS = [
  ['hold', 'Hold'],
  ['park', 'Park'],
] as const;
const OUTSIDE = [
  ['refuse', 'Refuse'],
  ['omit', 'Leave out'],
] as const;

export function ProgramFields({ draft, onChange }: ProgramFieldsProps): JSX.Element {
  const { kind, form, atEnd, outsideCone, typed } = draft;
  const change = (changes: Partial<ProgramDraft>): void => onChange({ ...draft, ...changes });
  const typeInto = (id: string) => (text: string) => change({ typed: { ...typed, [id]: text } });
  const kinds = <Choice label="Kind of program" value={kind} options={KINDS} onChange={(kind) => change({ kind })} />;
  if (kind === 'file') {
    return (
      <>
        <div class="row">{kinds}</div>
        <TextSource
          label="Program as YAML or JSON, or a track’s CSV"
          value={typed.file ?? ''}
          placeholder={'kind: conical\nradiusDeg: 30\npoints: 36\ndwellS: 0.5'}
          onInput={typeInto('file')}
        />
      </>
    );
  }
  return (
    <>
      <div class="row spread">
        {kinds}
        {kind !== 'track' && (
          <Choice
            label="Program coordinates"
            value={form}
            options={FORM_CHOICES}
            onChange={(form) => change({ form })}
          />
        )}
      </div>
      {entryRows(draft).map((entries) => (
        <div key={entries[0].id} class="fields">
          {entries.map(({ id, label, preset }) => (
            <Field key={id} label={label} value={typed[id] ?? preset} onInput={typeInto(id)} />
          ))}
        </div>
      ))}
      {kind === 'track' && (
        <TextSource
          label="Track as CSV: a time and a direction in each row"
          value={typed.csv ?? ''}
          placeholder={'timeS,azimuthDeg,elevationDeg\n0,120,35\n2,124,41'}
          onInput={typeInto('csv')}
        />
      )}
      <Field label="Program’s band" value={typed.band ?? ''} placeholder="The whole band" onInput={typeInto('band')} />
      <div class="row spread">
        <span class="note">At the end</span>
        <Choice label="At the end" value={atEnd} options={ENDINGS} onChange={(atEnd) => change({ atEnd })} />
      </div>
      {takesOutsideCone(kind) && (
        <div class="row spread">
          <span class="note">Points outside the cone</span>
          <Choice
            label="Points outside the cone"
            value={outsideCone}
            options={OUTSIDE}
            onChange={(outsideCone) => change({ outsideCone })}
          />
        </div>
      )}
    </>
  );
}
