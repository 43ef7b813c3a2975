import { InputError } from '../base/input-error.js';
import { referenceAt, type Touchstone } from '../formats/touchstone/network.js';
import type { NetworkFiles, NetworkNode, ScanNetwork } from '../model/scan-network.js';
import { isCoarseInPhi } from './interpolate.js';

/** Free space gives a Floquet mode 377 Ω at broadside. One whole number under this, at every angle, is a chosen one. */
const LEAST_FLOQUET_OHM = 200;
const MAX_FILE_NOTES = 5;

/** What is kept of each file once its data are in the model. */
export interface FileRemarks extends Pick<Touchstone, 'file' | 'notes'> {
  /** The reference of each Floquet mode that is not cut off, at the first frequency. */
  readonly floquetOhm: readonly number[];
}

export function remarksOn(source: Touchstone, ports: readonly string[]): FileRemarks {
  const floquet = ports.flatMap((port, index) => (port === 'floquet' ? [referenceAt(source, 0, index)] : []));
  const floquetOhm = floquet.filter(({ re, im }) => re > Math.abs(im)).map(({ re }) => re);
  return { file: source.file, notes: source.notes, floquetOhm };
}

/** HFSS states the reference that its data have. Other programs may write `R 50` whatever theirs is. */
function refuseRenormalised(first: Touchstone, remarks: readonly FileRemarks[], { portOhm }: NetworkFiles): void {
  const isPerPort = first.references.re.length > first.ports;
  const isHfss = !first.variables && first.comments.some((comment) => /\bHFSS\b|^Port\[\d+\]/.test(comment));
  if (!isPerPort && (!isHfss || first.referenceAssumed || portOhm !== undefined)) return;
  const [usualOhm] = remarks[0].floquetOhm;
  const isFixed =
    Number.isInteger(usualOhm) &&
    usualOhm < LEAST_FLOQUET_OHM &&
    remarks.every(({ floquetOhm }) => floquetOhm[0] === usualOhm);
  const culprit = isFixed ? remarks[0] : remarks.find(({ floquetOhm }) => floquetOhm.includes(50));
  if (!culprit) return;
  throw new InputError(
    `${culprit.file} has its Floquet ports renormalised to ${isFixed ? usualOhm : 50} Ω, so the cell would radiate into ` +
      'that resistance in place of free space. Export it again without renormalising them.' +
      (isPerPort ? '' : ' If they were not renormalised, say so with portOhm.'),
  );
}

function floquetCautions({ references }: Touchstone, { ports, portOhm }: NetworkFiles): string[] {
  const count = ports.filter((port) => port === 'floquet').length;
  if (count === 0) {
    return [
      'The model has no Floquet ports, so loss in metal and dielectric counts as radiated: efficiency is an upper bound.',
    ];
  }
  // No cell's Floquet modes keep exactly 50 Ω or the impedance of its feed: the file does not give their own.
  const ohm = references.re[ports.indexOf('floquet')];
  if (ohm !== 50 && ohm !== references.re[ports.indexOf('feed')]) return [];
  const renormalised =
    `The files refer their Floquet ports to ${ohm} Ω. If the export renormalised them, the cell ` +
    'radiates into that resistance in place of free space, and every prediction is wrong. If it did not, say so with portOhm.';
  const cutOff =
    `The files do not show which of their ${count} Floquet modes are cut off, so all count as radiating. ` +
    'List any that is cut off as matched in ports, or efficiency is too high.';
  return [...(portOhm === undefined ? [renormalised] : []), ...(count > 2 ? [cutOff] : [])];
}

function sameCautions(nodes: readonly NetworkNode[]): string[] {
  const [first, ...others] = new Set(nodes);
  const isSame = ({ s }: NetworkNode): boolean => s.re.every((value, at) => value === first.s.re[at]);
  if (others.length === 0 || !others.every(isSame)) return [];
  return [
    'Every file holds the same data. Check that each scan angle was exported, and not the nominal one each time.',
  ];
}

function planeCautions({ thetaDeg, phiDeg }: Pick<ScanNetwork, 'thetaDeg' | 'phiDeg'>): string[] {
  if (thetaDeg.length === 1 || !isCoarseInPhi(phiDeg)) return [];
  return [
    `The files hold only the planes φ = ${phiDeg.join('°, ')}°. Between them the cell is taken to vary smoothly, and ` +
      'a scan blindness there is not seen. Steps of 15° or less are safer.',
  ];
}

/** What the readers assumed or passed over, where that could change a prediction. */
function readerCautions(first: Touchstone, remarks: readonly FileRemarks[]): string[] {
  const notes = remarks.flatMap((each) => each.notes).filter((note) => note.includes('was taken'));
  const advice = first.referenceAssumed ? ["State the feed and varactor ports' impedance as portOhm."] : [];
  const shown = [...new Set(notes)].slice(0, MAX_FILE_NOTES);
  return shown.length > 0 ? [[...shown, ...advice].join(' ')] : [];
}

/** What a model's files cannot tell, or give reason to doubt. Throws if they show renormalised Floquet ports. */
export function cautionsFor(
  first: Touchstone,
  remarks: readonly FileRemarks[],
  files: NetworkFiles,
  grid: Pick<ScanNetwork, 'thetaDeg' | 'phiDeg' | 'nodes'>,
): string[] {
  refuseRenormalised(first, remarks, files);
  return [
    ...readerCautions(first, remarks),
    ...floquetCautions(first, files),
    ...planeCautions(grid),
    ...sameCautions(grid.nodes),
  ];
}
