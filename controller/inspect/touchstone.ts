import { formatBand } from '../../sim/band.js';
import { referenceAt, type Touchstone } from '../../sim/formats/touchstone/network.js';
import { parseTouchstone } from '../../sim/formats/touchstone/read.js';
import { formatQuantity } from '../../sim/units.js';
import { type Inspection, labelled } from './inspection.js';

function formatImpedance({ re, im }: { re: number; im: number }): string {
  const short = (value: number): number => Number(value.toPrecision(5));
  return im === 0 ? `${short(re)} Ω` : `${short(re)} ${im < 0 ? '−' : '+'} ${short(Math.abs(im))}j Ω`;
}

function referenceVaries({ references: { re, im }, ports }: Touchstone): boolean {
  for (let at = ports; at < re.length; at++) if (re[at] !== re[at - ports] || im[at] !== im[at - ports]) return true;
  return false;
}

function describeS11(frequencyHz: readonly number[], s11Re: readonly number[], s11Im: readonly number[]): string {
  const sizes = s11Re.map((re, point) => Math.hypot(re, s11Im[point]));
  const at = (size: number): string => {
    const where = formatQuantity(frequencyHz[sizes.indexOf(size)], 'Hz');
    return `${(20 * Math.log10(size)).toFixed(2)} dB at ${where}`;
  };
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  const warning = largest > 1.001 ? ', which is more than a passive network reflects' : '';
  return `least ${at(sizes.reduce((a, b) => Math.min(a, b)))}, most ${at(largest)}${warning}`;
}

/** S11 is as written, before any renormalising; `referenceOhm` is the real part of port 1's at the first point. */
export function inspectTouchstone(path: string, text: string): Inspection {
  const touchstone = parseTouchstone(text, path);
  const { version, parameter, format, ports, waves, noisePoints, comments, notes } = touchstone;
  const frequencyHz = Array.from(touchstone.frequencyHz);
  const [s11Re, s11Im] = [touchstone.sRe, touchstone.sIm].map((part) =>
    frequencyHz.map((_, point) => part[point * ports ** 2]),
  );
  const references = Array.from({ length: ports }, (_, port) => referenceAt(touchstone, 0, port));
  const varies = referenceVaries(touchstone);
  const band = { lowHz: frequencyHz[0], highHz: frequencyHz[frequencyHz.length - 1] };
  const isComplex = references.some(({ im }) => im !== 0);
  return {
    facts: {
      version,
      parameter,
      format,
      ports,
      frequencyHz,
      s11Re,
      s11Im,
      referenceOhm: references[0].re,
      portImpedancesOhm: references,
      referenceVaries: varies,
      waves,
      noisePoints,
      comments,
      notes,
    },
    rows: [
      ['Data', `version ${version}, ${ports}-port, ${parameter}-parameters as ${format}`],
      ['Frequencies', `${frequencyHz.length}, ${formatBand(band)}`],
      ['Reference', references.map(formatImpedance).join(', ') + (varies ? ' at first; it varies with frequency' : '')],
      ...labelled('Waves', isComplex ? [waves] : []),
      ['|S11|', describeS11(frequencyHz, s11Re, s11Im)],
      ...labelled('Noise', noisePoints > 0 ? [`${noisePoints} rows, not used`] : []),
      ...labelled('Comment', comments.slice(0, 5)),
      ...labelled('Note', notes),
    ],
  };
}
