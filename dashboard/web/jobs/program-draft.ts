import { parseQuantity } from '../../../sim/base/units.js';
import type { ProgramRequest } from '../../server/protocol/messages.js';
import { type AngleForm, FORMS, type FormName } from '../text/angle-forms.js';

export type ProgramKind = 'raster' | 'conical' | 'spiral' | 'track' | 'file';

/** A program as it stands in the form. */
export interface ProgramDraft {
  readonly kind: ProgramKind;
  readonly form: FormName;
  readonly atEnd: 'hold' | 'park';
  readonly outsideCone: 'refuse' | 'omit';
  /** What has been typed, by `Entry.id`. */
  readonly typed: Readonly<Record<string, string>>;
}

/** One number of the form. */
export interface DraftField {
  /** Its keys in the program, joined by a dot. */
  readonly id: string;
  readonly label: string;
  readonly unit: 'deg' | 's' | '';
  readonly preset: string;
}

/** From, to and step of both axes: small enough for any cone but the narrowest. */
const RASTERS: Readonly<Record<FormName, readonly string[]>> = {
  polar: ['10 40 10', '0 90 15'],
  cosines: ['-0.4 0.4 0.2', '-0.4 0.4 0.2'],
  sky: ['0 90 15', '50 80 10'],
};

function rasterRows(name: FormName): DraftField[][] {
  const { keys, names, unit }: AngleForm = FORMS[name];
  return keys.map((key, axis) =>
    ['from', 'to', 'step'].map((part, at) => ({
      id: `${key}.${part}`,
      label: `${names[axis]} ${part}${unit && ' (°)'}`,
      unit,
      preset: RASTERS[name][axis].split(' ')[at],
    })),
  );
}

function circleRows({ kind, form }: ProgramDraft): DraftField[][] {
  const { keys, names, unit }: AngleForm = FORMS[form];
  const centre = keys.map((key, axis) => ({
    id: `centre.${key}`,
    label: `Centre ${names[axis]}${unit && ' (°)'}`,
    unit,
    preset: key === 'elevationDeg' ? '90' : '0',
  }));
  const turns: DraftField[] = kind === 'spiral' ? [{ id: 'turns', label: 'Turns', unit: '', preset: '3' }] : [];
  return [
    [...centre, { id: 'radiusDeg', label: 'Radius (°)', unit: 'deg', preset: '40' }],
    [{ id: 'points', label: 'Points', unit: '', preset: '72' }, ...turns],
  ];
}

const TIMING: DraftField[] = [
  { id: 'dwellS', label: 'Dwell (s)', unit: 's', preset: '0.5' },
  { id: 'repeat', label: 'Repeats', unit: '', preset: '1' },
];

/** The numbers that the draft's kind of program takes, row by row. A track or a file has its own in its text. */
export function entryRows(draft: ProgramDraft): DraftField[][] {
  if (draft.kind === 'track' || draft.kind === 'file') return [];
  return [...(draft.kind === 'raster' ? rasterRows(draft.form) : circleRows(draft)), TIMING];
}

export function takesOutsideCone(kind: ProgramKind): boolean {
  return kind === 'raster' || kind === 'track';
}

/** The draft as the routes take it. Only the numbers are read here; the server checks the whole. */
export function programOf(draft: ProgramDraft): ProgramRequest['program'] {
  const { kind, atEnd, outsideCone, typed } = draft;
  if (kind === 'file') return typed.file ?? '';
  const program: Record<string, unknown> = { kind, atEnd, band: typed.band?.trim() || undefined };
  if (takesOutsideCone(kind)) program.outsideCone = outsideCone;
  if (kind === 'track') program.csv = typed.csv ?? '';
  for (const { id, label, unit, preset } of entryRows(draft).flat()) {
    const [key, part] = id.split('.');
    const value = parseQuantity(typed[id] ?? preset, unit, label);
    program[key] = part ? { ...(program[key] as object), [part]: value } : value;
  }
  return program;
}
