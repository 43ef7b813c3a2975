import { quote } from '../../input-error.js';
import { matchName, suggestName } from '../../spelling.js';
import { formatQuantity } from '../../units.js';
import type { JunctionCurve, Varactor } from '../../varactor/varactor.js';
import { PLAUSIBLE_CAPACITANCE_F } from '../cv-table.js';
import { type Place, refuse } from '../lines.js';
import { flatten, isDiodeModel, pinsOf, readJunction } from './flatten.js';
import { type Card, parseLibrary, type Scope } from './library.js';
import { type PackagedJunction, reducePackage } from './package.js';

/** A diode from a SPICE file. It has no rating: a card's BV is often well above the datasheet's maximum. */
export interface SpiceDiode extends Omit<Varactor, 'curve' | 'ratedV'> {
  readonly curve: JunctionCurve;
  readonly breakdownV?: number;
  /** What was assumed or left out. */
  readonly notes: readonly string[];
}

/** A subcircuit or a diode's `.model` card at the top level of a file. */
export interface SpicePart extends Place {
  readonly name: string;
  /** Whether a subcircuit uses it, as a package does its chip. */
  readonly inner: boolean;
  /** Throws if this part is not a usable varactor, which need not matter to the rest of a library. */
  read(): SpiceDiode;
}

const MAX_INDUCTANCE_H = 1e-6;

function toDiode(card: Card, packaged: PackagedJunction): SpiceDiode {
  const { cjoF, vjV, m, cpF, resistanceOhm, inductanceH, breakdownV, notes } = packaged;
  const name = card.words[1];
  if (!(cjoF > 0)) refuse(card, `${quote(name)} has no junction capacitance (CJO), so it is not a varactor.`);
  if (vjV === 0 || m === 0) refuse(card, `VJ and M of ${quote(name)} must be above 0.`);
  if (
    cjoF < PLAUSIBLE_CAPACITANCE_F.min ||
    cjoF + cpF > PLAUSIBLE_CAPACITANCE_F.max ||
    inductanceH > MAX_INDUCTANCE_H
  ) {
    const size = `${formatQuantity(cjoF + cpF, 'F')} and ${formatQuantity(inductanceH, 'H')}`;
    refuse(card, `${quote(name)} comes to ${size}, which no varactor has. Check the suffixes, as in CJO=2.25p.`);
  }
  return { name, curve: { kind: 'junction', cjoF, vjV, m, cpF }, resistanceOhm, inductanceH, breakdownV, notes };
}

/** The top-level names that subcircuits call on. */
function usedNames(subcircuits: readonly Scope[]): Set<string> {
  const used = new Set<string>();
  for (const { elements, models } of subcircuits) {
    for (const { words } of elements) {
      const model = words[3]?.toLowerCase();
      if (/^x/i.test(words[0])) used.add(`.subckt ${words[words.length - 1]}`.toLowerCase());
      else if (/^d/i.test(words[0]) && !models.has(model)) used.add(`.model ${model}`);
    }
  }
  return used;
}

/** Every part in a SPICE file, subcircuits first. */
export function parseSpiceParts(text: string, file: string): SpicePart[] {
  const top = parseLibrary(text, file);
  const subcircuits = [...top.subcircuits.values()].flat();
  const used = usedNames(subcircuits);
  const part = (card: Card, reduce: () => PackagedJunction): SpicePart => ({
    file,
    line: card.line,
    name: card.words[1] ?? '',
    inner: used.has(card.words.slice(0, 2).join(' ').toLowerCase()),
    read: () => toDiode(card, reduce()),
  });
  const bare = { inductanceH: 0, notes: ['This is a bare .model card: it has no package inductance or capacitance.'] };
  const models = [...top.models.values()].flat().filter(isDiodeModel);
  const parts = [
    ...subcircuits.flatMap((scope) => {
      const { card } = scope;
      return card ? [part(card, () => reducePackage(flatten(scope), pinsOf(scope), card))] : [];
    }),
    ...models.map((card) => part(card, () => ({ ...readJunction(card, top), ...bare }))),
  ];
  if (parts.length === 0) refuse({ file, line: 1 }, 'the file has no .SUBCKT and no ".MODEL name D" card.');
  return parts;
}

/** The part called `wanted`, or the file's only part. A package counts before the chip inside it. */
export function parseSpiceDiode(text: string, file: string, wanted?: string): SpiceDiode {
  const parts = parseSpiceParts(text, file);
  const names = parts.map(({ name }) => name);
  const spelt = wanted === undefined ? undefined : matchName(wanted, names)?.toLowerCase();
  if (wanted !== undefined && spelt === undefined) {
    refuse({ file, line: 1 }, `no part is called ${quote(wanted)}. ${suggestName(wanted, names)}`);
  }
  const matching = parts.filter(({ name }) => spelt === undefined || name.toLowerCase() === spelt);
  const outer = matching.filter(({ inner }) => !inner);
  const [first, second] = outer.length > 0 ? outer : matching;
  if (second && spelt) refuse(second, `${quote(second.name)} is defined twice, here and on line ${first.line}.`);
  if (second)
    refuse(second, `the file holds several parts, such as ${quote(first.name)} and ${quote(second.name)}. Name one.`);
  return first.read();
}
