/** Which number of a complex value a column holds. */
export type ValuePart = 're' | 'im' | 'magnitude' | 'db' | 'deg' | 'rad';

/** What the title of a column of network data says. */
export interface ColumnName {
  /** `reference` is a port's own impedance. */
  readonly parameter: 'S' | 'Z' | 'Y' | 'reference';
  /** Ports, by number or by name. */
  readonly row: string;
  readonly column: string;
  readonly part?: ValuePart;
  /** Ohms or siemens in one of the column's units. */
  readonly scale: number;
  /** The swept variables that HFSS puts after a dash: `phi='0deg' theta='15deg'`. */
  readonly variation: string;
}

const MAX_NAME_CHARACTERS = 1000;
const PORT = String.raw`\s*([^,()[\]]{1,80}?(?:\(\d+\))?)\s*`;
/** Not inside a word, save straight after a part, as in `ReS11`. */
const START = '(?:(?<![a-z])|(?<=re|im|real|imag|db|mag|ang))';
/** `S(feed,2)`, `St(a_T1,a_T1)` and `S[1,2]`; `S1,2`, `S_1_2` and CST's `S1(1),2(1)`; `S12`. */
const ENTRIES = [
  new RegExp(String.raw`${START}([syz])t?\s?[([]${PORT},${PORT}[)\]]`, 'i'),
  new RegExp(String.raw`${START}([syz])_?((?:\d+|zm(?:ax|in))(?:\(\d+\))?)[,_]((?:\d+|zm(?:ax|in))(?:\(\d+\))?)`, 'i'),
  new RegExp(String.raw`${START}([syz])_?([1-9])([1-9])(?!\d)`, 'i'),
];
const REFERENCE = new RegExp(String.raw`${START}(?:portz|z[o0]t?|zref)\s?[([]${PORT}[)\]]`, 'i');

/** The first that matches one of a title's other words. */
const PARTS: readonly (readonly [ValuePart, RegExp])[] = [
  ['re', /^(re|real|x)$/],
  ['im', /^(im|imag|imaginary|y)$/],
  ['rad', /^(rad|radians?)$/],
  ['deg', /^(c?ang|angle|arg|phase|uphase|pha|deg|degrees?|°)$/],
  ['db', /^(db|log|logmag|logm)$/],
  ['magnitude', /^(mag|magnitude|abs|lin|linear|linmag)$/],
];
const SCALES = new Map(Object.entries({ kohm: 1e3, megohm: 1e6, mohm: 1e-3, msie: 1e-3, ms: 1e-3, usie: 1e-6 }));

const wordsIn = (text: string): string[] => text.toLowerCase().match(/[a-z]+|°/g) ?? [];

function partAmong(words: readonly string[]): ValuePart | undefined {
  return PARTS.find(([, pattern]) => words.some((word) => pattern.test(word)))?.[0];
}

/** `re:Trc1_S11`, `S11(DB)`, `ang_deg(S(feed,feed)) [deg]`, `S[2,1](complex)`, and so on. */
export function parseColumnName(title: string): ColumnName | undefined {
  if (title.length > MAX_NAME_CHARACTERS) return undefined;
  const dash = title.search(/ - [$\w]+ ?=/);
  const [name, variation] = dash < 0 ? [title, ''] : [title.slice(0, dash), title.slice(dash + 3)];
  const reference = REFERENCE.exec(name);
  const match = reference ?? ENTRIES.map((pattern) => pattern.exec(name)).find(Boolean);
  if (!match) return undefined;
  const words = wordsIn(name.replace(match[0], ' '));
  const [parameter, row, column] = reference
    ? ['reference', match[1], match[1]]
    : [match[1].toUpperCase(), match[2], match[3]];
  const scale = words.map((word) => SCALES.get(word)).find(Boolean) ?? 1;
  return { parameter: parameter as ColumnName['parameter'], row, column, part: partAmong(words), scale, variation };
}

/** A title that is only a part, such as `Real` or `Phase (deg)`. */
export function barePart(title: string): ValuePart | undefined {
  const words = wordsIn(title);
  const isBare = words.every((word) => /^(part|u|unit)$/.test(word) || (word.length > 1 && partAmong([word])));
  return isBare ? partAmong(words) : undefined;
}

const HERTZ_PER_UNIT = new Map(Object.entries({ hz: 1, khz: 1e3, mhz: 1e6, ghz: 1e9, thz: 1e12 }));

export function isFrequencyName(title: string): boolean {
  return /^(f|freq|frequency|frequenz|stimulus)(?:[^a-z\d]{0,3}(?:in )?[kmgt]?hz)?\W*(real\))?$/i.test(
    title.slice(0, 80),
  );
}

export function hertzPerUnitIn(text: string): number | undefined {
  return HERTZ_PER_UNIT.get(/[kmgt]?hz/i.exec(text)?.[0].toLowerCase() ?? '');
}
