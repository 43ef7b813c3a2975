import { refuse } from '../lines.js';
import { immittanceToS } from './convert.js';
import type { OptionLine } from './header.js';
import type { References, Touchstone } from './network.js';
import { Scan } from './scan.js';

const DEFAULT_REFERENCE_OHM = 50;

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

/**
 * Touchstone 1 or 2 text, as S-parameters against the file's own references.
 * @param file For messages; an ending such as `.s3p` gives a version 1 file's port count.
 * @param unstatedOhm The reference for a file that says `R 0`, which is otherwise refused.
 */
export function parseTouchstone(text: string, file: string, unstatedOhm?: number): Touchstone {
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
  const references = commented ?? declaredReferences(scan, options, ports, unstatedOhm);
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
    // HFSS uses travelling waves unless it says otherwise; scikit-rf, which alone writes a complex R, power waves.
    waves: scan.waves ?? (commented ? 'traveling' : 'power'),
    noisePoints,
    comments: scan.comments,
    notes,
  };
  if (parameter === 'S') return written;
  if ((parameter === 'H' || parameter === 'G') && ports !== 2) {
    refuse(place, `${parameter}-parameters describe two-ports only, and this file has ${ports} port(s).`);
  }
  if (Array.from(references.im).some(Boolean)) refuse(place, `${parameter}-parameters need a real reference.`);
  return { ...written, ...immittanceToS(written) };
}
