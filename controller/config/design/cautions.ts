import type { Design } from '../../../sim/model/design.js';
import type { Group } from '../../../sim/model/group.js';
import { PARTS } from '../../../sim/model/varactor/parts.js';
import { readerNotes } from '../files/rf-files.js';

const ODD_MODE_UNKNOWN =
  'The halves are joined, but only a geometry can solve the odd mode that this drives. Off the H-plane, the VSWR is an ' +
  'upper bound, and the RF swing an estimate.';

const CELL_UNKNOWN =
  'The model is taken to get all of an element\'s power. If it is a half cell, "cell: half" allows 3 dB more.';

/** What a model cannot tell, and what was assumed in reading its files or those of a diode. */
export function modelCautions({ model, groups, halves, powerDbm }: Design): readonly string[] {
  const diodes = groups.flatMap((group) => (group.kind === 'varactor' ? [group.diode] : []));
  const notes = diodes.flatMap((diode) => readerNotes(diode).map((note) => `${diode.name}: ${note}`));
  if (model.kind === 'network' && model.network.cell === undefined && powerDbm !== undefined) notes.push(CELL_UNKNOWN);
  const bounded = halves === 'joined' && model.kind !== 'geometry' ? [ODD_MODE_UNKNOWN] : [];
  return [...(model.kind === 'network' ? model.network.cautions : []), ...bounded, ...new Set(notes)];
}

function diodeCautions(group: Group): string[] {
  if (group.kind !== 'varactor') return [];
  if (group.diode.curve.kind === 'ideal') return [`${group.name} is an ideal capacitor: no real part takes its volts.`];
  const part = PARTS.find(({ name }) => name === group.diode.name);
  if (!part || (part.trust !== 'untraced' && part.rating === 'vendor')) return [];
  return [`${part.name} is poorly documented. ${part.caution}`];
}

/** Those of the model, and of each poorly known or ideal diode. */
export function designCautions(design: Design): string[] {
  return [...new Set([...modelCautions(design), ...design.groups.flatMap(diodeCautions)])];
}
