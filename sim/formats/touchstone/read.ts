import { refuse } from '../lines.js';
import { isCiti, parseCitiSweeps } from './citi.js';
import { hertzPerUnitIn } from './column-names.js';
import { networkFrom, type SweepColumns } from './columns.js';
import { immittanceToS } from './convert.js';
import { parseCsvSweeps, sweepHeaderIn } from './csv.js';
import type { OptionLine } from './header.js';
import { isMdif, parseMdifSweeps } from './mdif.js';
import type { References, Touchstone } from './network.js';
import { inRisingOrder } from './order.js';
import { Scan } from './scan.js';

const DEFAULT_REFERENCE_OHM = 50;
const HEAD_CHARACTERS = 1 << 20;
/** Unlike a bare `#`, which analysers also put above their CSV. */
const OPTION_LINE =
  /^[ \t"]*(#[ \t;,]*(([kmgt]?hz|[szyhg]|ri|ma|db)[ \t;,"]+){0,3}([kmgt]?hz\b|ri\b|ma\b|db\b|r ?[\d(]|s[ \t]*$)|\[version\])/im;
const NOT_RENORMALISED = /\bnot (been )?re-?normali[sz]ed/i;

/** `[Reference]`, else the option line's R, else 50 ohm. */
function declaredReferences(
  { keywords, place }: Scan,
  options: OptionLine,
  ports: number,
  unstatedOhm?: number,
): References {
  const given = keywords.referencesOhm?.map((re) => ({ re, im: 0 })) ?? options.references;
  if ((given.length > 1 || keywords.referencesOhm) && given.length !== ports) {
    refuse(place, `the file gives ${given.length} reference impedances for ${ports} port(s).`);
  }
  if (keywords.referencesOhm?.some((ohm) => ohm <= 0)) refuse(place, 'every [Reference] must be above 0.');
  const unstated = (): number =>
    (options.parameter === 'S' ? unstatedOhm : undefined) ??
    refuse(
      place,
      '"R 0" leaves the reference impedance unknown. Export the data renormalised to 50 ohm.',
      'no_reference',
    );
  const all = Array.from(
    { length: ports },
    (_, port) => given[port] ?? given[0] ?? { re: DEFAULT_REFERENCE_OHM, im: 0 },
  );
  return { re: all.map(({ re }) => re || unstated()), im: all.map(({ im }) => im) };
}

function parseTouchstoneProper(text: string, file: string, unstatedOhm?: number): Touchstone {
  const scan = new Scan(text, file);
  const { data, options, keywords, place, notes } = scan;
  data?.points.requireWhole();
  if (!data || !options || data.points.frequencyHz.length === 0) refuse(place, 'the file holds no Touchstone data.');
  const { ports, noisePoints } = data.points;
  const frequencyHz = data.points.frequencyHz.values();
  if (keywords.points !== undefined && keywords.points !== frequencyHz.length) {
    refuse(place, `[Number of Frequencies] is ${keywords.points}, but the file holds ${frequencyHz.length}.`);
  }

  const { parameter, format } = options;
  const commented = parameter === 'S' ? data.portComments.finish(frequencyHz.length, place) : undefined;
  const isUnstated =
    parameter === 'S' &&
    !commented &&
    !keywords.referencesOhm &&
    scan.comments.some((line) => NOT_RENORMALISED.test(line));
  const declared = isUnstated && unstatedOhm ? { ...options, references: [{ re: unstatedOhm, im: 0 }] } : options;
  const references = commented ?? declaredReferences(scan, declared, ports, unstatedOhm);
  const isAssumed = isUnstated && unstatedOhm === undefined;
  if (isAssumed) {
    notes.push(
      `The data were not renormalised, and the file gives no port impedances. ${references.re[0]} Ω was taken; for any ` +
        'other port, every impedance is wrong. Export again with the Gamma and impedance comments.',
    );
  }
  if (commented) notes.push('The reference impedances come from the Port Impedance comments.');
  const written: Touchstone = {
    file,
    version: keywords.version ?? '1',
    parameter,
    format,
    ports,
    frequencyHz,
    sRe: data.points.re.values(),
    sIm: data.points.im.values(),
    references,
    ...(isAssumed && { referenceAssumed: true }),
    // HFSS uses travelling waves unless it says otherwise; scikit-rf, which alone writes a complex R, power waves.
    waves: scan.waves ?? (commented ? 'traveling' : 'power'),
    noisePoints,
    comments: scan.comments,
    notes,
  };
  const lines = data.points.lines.values();
  if (parameter === 'S') return inRisingOrder(written, lines);
  if ((parameter === 'H' || parameter === 'G') && ports !== 2) {
    refuse(place, `${parameter}-parameters describe two-ports only, and this file has ${ports} port(s).`);
  }
  if (Array.from(references.im).some(Boolean)) refuse(place, `${parameter}-parameters need a real reference.`);
  return inRisingOrder({ ...written, ...immittanceToS(written) }, lines);
}

/** The reader for network data that are not Touchstone. The content decides, as analysers use any ending. */
function columnReaderFor(text: string, file: string): ((text: string, file: string) => SweepColumns[]) | undefined {
  const head = text.slice(0, HEAD_CHARACTERS);
  if (isCiti(head)) return parseCitiSweeps;
  if (isMdif(head)) return parseMdifSweeps;
  const header = OPTION_LINE.test(head) ? undefined : sweepHeaderIn(head);
  if (!header) return undefined;
  // Touchstone with every option left at its default may have column titles in a comment.
  const isTitled = header.delimiter === ' ' || header.delimiter === '\t' || /\.[szyhg]\d+p$/i.test(file);
  const hasUnit = hertzPerUnitIn(header.titles[header.frequencyAt]) !== undefined;
  return isTitled && !hasUnit && /^[ \t]*#[ \t]*(!|$)/m.test(head) ? undefined : parseCsvSweeps;
}

/** Whether a text holds network data as CSV, MDIF or CITI. */
export function isSweepTable(text: string, file: string): boolean {
  return columnReaderFor(text, file) !== undefined;
}

/** Every frequency sweep in a file: one for Touchstone, and one for each value of the other variables elsewhere. */
export function parseSweeps(text: string, file: string, unstatedOhm?: number): Touchstone[] {
  const read = columnReaderFor(text, file);
  if (!read) return [parseTouchstoneProper(text, file, unstatedOhm)];
  return read(text, file).map((sweep) => networkFrom({ ...sweep, referenceOhm: sweep.referenceOhm ?? unstatedOhm }));
}

/**
 * Touchstone 1 or 2 text, or one sweep as CSV, MDIF or CITI, as S-parameters against the file's own references.
 * @param file For messages; an ending such as `.s3p` gives a version 1 file's port count.
 * @param unstatedOhm The reference for a file that does not state it. Without it, `R 0` is refused.
 */
export function parseTouchstone(text: string, file: string, unstatedOhm?: number): Touchstone {
  const sweeps = parseSweeps(text, file, unstatedOhm);
  if (sweeps.length === 1) return sweeps[0];
  const example = sweeps[1].variables?.length ? `, such as that at ${sweeps[1].variables.slice(0, 5).join(', ')}` : '';
  return refuse({ file, line: 1 }, `the file holds ${sweeps.length} sweeps${example}. Export the one that is wanted.`);
}
