import { quote } from '../../base/input-error.js';
import { suggestName } from '../../base/spelling.js';
import { formatQuantity } from '../../base/units.js';
import type { JunctionCurve, Varactor } from '../../model/varactor/varactor.js';
import { PLAUSIBLE_CAPACITANCE_F } from '../cv-table.js';
import { refuse } from '../lines.js';
import { flatten } from './flatten.js';
import { isDiodeModel, readJunction } from './junction.js';
import { type Definition, evaluatorFor, parseLibrary, parseSubcircuit } from './library.js';
import { type PackagedJunction, reducePackage } from './package.js';

/** A diode from a SPICE file. It has no rating: a card's BV is often well above the datasheet's maximum. */
export interface SpiceDiode extends Omit<Varactor, 'curve' | 'ratedV'> {
  readonly curve: JunctionCurve;
  readonly breakdownV?: number;
  /** What was assumed or left out. */
  readonly notes: readonly string[];
}

/** A subcircuit, or a diode's `.model` card, at the top level of a file. */
export interface SpicePart {
  readonly kind: 'subcircuit' | 'model';
  readonly definition: Definition;
}

const MAX_INDUCTANCE_H = 1e-6;

function junctionOf({ kind, definition }: SpicePart): PackagedJunction {
  if (kind === 'model') {
    const notes = ['This is a bare .model card: no package inductance or capacitance was added.'];
    return { ...readJunction(definition, evaluatorFor(definition.scope), notes), inductanceH: 0, notes };
  }
  const scope = parseSubcircuit(definition);
  const notes = [...(definition.notes ?? [])];
  const packaged = reducePackage(flatten(scope, notes), scope.pins, definition);
  return { ...packaged, notes: [...new Set([...notes, ...packaged.notes])] };
}

/** Throws if the part is not a usable varactor, which need not matter to the rest of its library. */
export function readSpicePart(part: SpicePart): SpiceDiode {
  const { cjoF, vjV, m, cpF, resistanceOhm, inductanceH, breakdownV, notes } = junctionOf(part);
  const { definition } = part;
  const { name } = definition;
  if (!(cjoF > 0)) refuse(definition, `${quote(name)} has no junction capacitance (CJO), so it is not a varactor.`);
  if (vjV === 0 || m === 0) refuse(definition, `VJ and M of ${quote(name)} must be above 0.`);
  if (
    cjoF < PLAUSIBLE_CAPACITANCE_F.min ||
    cjoF + cpF > PLAUSIBLE_CAPACITANCE_F.max ||
    inductanceH > MAX_INDUCTANCE_H
  ) {
    const size = `${formatQuantity(cjoF + cpF, 'F')} and ${formatQuantity(inductanceH, 'H')}`;
    refuse(definition, `${quote(name)} comes to ${size}, which no varactor has. Check the suffixes, as in CJO=2.25p.`);
  }
  return { name, curve: { kind: 'junction', cjoF, vjV, m, cpF }, resistanceOhm, inductanceH, breakdownV, notes };
}

/** The parts that none of the others calls on: a package, and not the chip or card inside it. */
function outermost(parts: readonly SpicePart[]): SpicePart[] {
  const used = new Set<string>();
  for (const { definition } of parts.filter(({ kind }) => kind === 'subcircuit')) {
    const { elements, models } = parseSubcircuit(definition);
    for (const words of elements.map((card) => card.words.map((word) => word.toLowerCase()))) {
      if (words[0]?.startsWith('x')) used.add(`subcircuit ${words.at(-1)}`);
      else if (words[0]?.startsWith('d') && !models.has(words[3])) used.add(`model ${words[3]}`);
    }
  }
  return parts.filter(({ kind, definition }) => !used.has(`${kind} ${definition.name.toLowerCase()}`));
}

/** Every part in a SPICE file, subcircuits first. */
export function parseSpiceParts(text: string, file: string): SpicePart[] {
  const { subcircuits, models } = parseLibrary(text, file);
  const diodeModels = [...models.values()].flat().filter(isDiodeModel);
  const parts = [
    ...[...subcircuits.values()].flat().map((definition): SpicePart => ({ kind: 'subcircuit', definition })),
    ...diodeModels.map((definition): SpicePart => ({ kind: 'model', definition })),
  ];
  if (parts.length === 0) refuse({ file, line: 1 }, 'the file has no .SUBCKT and no ".MODEL name D" card.');
  return parts;
}

/** The part called `wanted`, in any case, or else the file's only part. */
export function parseSpiceDiode(text: string, file: string, wanted?: string): SpiceDiode {
  const parts = parseSpiceParts(text, file);
  const matching = parts.filter(({ definition }) => !wanted || definition.name.toLowerCase() === wanted.toLowerCase());
  if (wanted && matching.length === 0) {
    const names = parts.map(({ definition }) => definition.name);
    refuse({ file, line: 1 }, `no part is called ${quote(wanted)}. ${suggestName(wanted, names)}`);
  }
  const [first = matching[0], second] = outermost(matching);
  if (!second) return readSpicePart(first);
  const [a, b] = [first.definition, second.definition];
  if (wanted) refuse(b, `${quote(b.name)} is defined twice, here and on line ${a.line}.`);
  return refuse(b, `the file holds several parts, such as ${quote(a.name)} and ${quote(b.name)}. Name one.`);
}
