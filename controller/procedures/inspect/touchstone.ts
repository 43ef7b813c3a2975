import { referenceAt, type Touchstone } from '../../../sim/formats/touchstone/network.js';
import { parseSweeps } from '../../../sim/formats/touchstone/read.js';

/** The fields of a Touchstone file that an inspection passes on unchanged. */
export type AsWritten = 'version' | 'parameter' | 'format' | 'ports' | 'waves' | 'noisePoints' | 'comments' | 'notes';

/** What a Touchstone file holds. */
export interface TouchstoneFacts extends Pick<Touchstone, AsWritten> {
  readonly frequencyHz: readonly number[];
  /** Against the file's own reference, before any renormalising. */
  readonly s11Re: readonly number[];
  readonly s11Im: readonly number[];
  /** The real part of port 1's, at the first frequency. */
  readonly referenceOhm: number;
  /** At the first frequency. */
  readonly portImpedancesOhm: readonly { readonly re: number; readonly im: number }[];
  readonly referenceVaries: boolean;
}

function referenceVaries({ references: { re, im }, ports }: Touchstone): boolean {
  for (let at = ports; at < re.length; at++) if (re[at] !== re[at - ports] || im[at] !== im[at - ports]) return true;
  return false;
}

export function inspectTouchstone(path: string, text: string): TouchstoneFacts {
  const sweeps = parseSweeps(text, path);
  const [touchstone] = sweeps;
  const { version, parameter, format, ports, waves, noisePoints, comments } = touchstone;
  const several = sweeps.length > 1 ? [`The file holds ${sweeps.length} sweeps; this is the first.`] : [];
  const notes = [...several, ...touchstone.notes];
  const frequencyHz = Array.from(touchstone.frequencyHz);
  const s11 = (part: ArrayLike<number>): number[] => frequencyHz.map((_, point) => part[point * ports ** 2]);
  const portImpedancesOhm = Array.from({ length: ports }, (_, port) => referenceAt(touchstone, 0, port));
  return {
    ...{ version, parameter, format, ports, frequencyHz },
    s11Re: s11(touchstone.sRe),
    s11Im: s11(touchstone.sIm),
    referenceOhm: portImpedancesOhm[0].re,
    portImpedancesOhm,
    referenceVaries: referenceVaries(touchstone),
    ...{ waves, noisePoints, comments, notes },
  };
}
