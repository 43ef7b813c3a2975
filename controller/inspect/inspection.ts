/** What was understood of a file. */
export interface Inspection {
  /** For programs to read. */
  readonly facts: Readonly<Record<string, unknown>>;
  /** For people to read: a label, then what it stands for. */
  readonly rows: readonly (readonly [label: string, text: string])[];
}

export type Row = Inspection['rows'][number];

export function labelled(label: string, texts: readonly string[]): Row[] {
  return texts.map((text) => [label, text]);
}
