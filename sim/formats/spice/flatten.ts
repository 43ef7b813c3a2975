import { quote } from '../../base/input-error.js';
import { refuse } from '../lines.js';
import {
  type Card,
  type Definition,
  lookUp,
  MAX_ELEMENTS,
  parseCard,
  parseSubcircuit,
  parseValue,
  type Scope,
} from './library.js';

export interface Junction {
  readonly cjoF: number;
  readonly vjV: number;
  readonly m: number;
  /** Some simulators allow a parallel capacitance on the card itself. */
  readonly cpF: number;
  readonly resistanceOhm: number;
  readonly breakdownV?: number;
}

/** Between two nodes; a diode's are its anode and cathode. */
export type Element = { readonly name: string; readonly nodes: readonly string[] } & (
  | { readonly kind: 'r' | 'l' | 'c'; readonly value: number }
  | { readonly kind: 'd'; readonly junction: Junction }
);

/** One use of a subcircuit. */
interface Instance {
  readonly scope: Scope;
  /** Set before its inner nodes' names, to keep them apart from other instances'. */
  readonly prefix: string;
  readonly pins: ReadonlyMap<string, string>;
  readonly overrides: ReadonlyMap<string, string>;
}

type Evaluate = (given: string, card: Card) => number;

function evaluatorFor(scope: Scope, overrides?: ReadonlyMap<string, string>): Evaluate {
  return (given, card) =>
    parseValue(given, (name) => overrides?.get(name) ?? lookUp(scope, ({ parameters }) => parameters.get(name)), card);
}

/** A `.model` card, with SPICE's defaults. CJO scales with `area` and RS inversely; VJ and M are never clamped. */
export function readJunction(model: Definition, area = 1, evaluate = evaluatorFor(model.scope)): Junction {
  const card = parseCard(model.text, model);
  const setting = (...names: string[]): number | undefined => {
    const given = names.map((name) => card.settings.get(name)).find((value) => value !== undefined);
    const value = given === undefined ? undefined : evaluate(given, card);
    if (value !== undefined && value < 0) refuse(card, `${names[0].toUpperCase()} cannot be negative; got ${value}.`);
    return value;
  };
  return {
    cjoF: (setting('cjo', 'cj0', 'cj') ?? 0) * area,
    vjV: setting('vj', 'pb') ?? 1,
    m: setting('m', 'mj') ?? 0.5,
    cpF: setting('cp') ?? 0,
    resistanceOhm: (setting('rs') ?? 0) / area,
    breakdownV: setting('bv', 'vb') || undefined,
  };
}

function only(found: readonly Definition[] | undefined, what: string, name: string, card: Card): Definition {
  if (found?.length === 1) return found[0];
  return refuse(
    card,
    `the ${what} ${quote(name)} is ${found ? 'defined more than once' : 'not defined'} in this file.`,
  );
}

function readElement(card: Card, nodes: readonly string[], { scope, overrides }: Instance): Element {
  const [name = '?', , , fourth, fifth] = card.words;
  const kind = name[0].toLowerCase();
  const evaluate = evaluatorFor(scope, overrides);
  if (kind !== 'r' && kind !== 'l' && kind !== 'c' && kind !== 'd') {
    refuse(card, `${quote(name)} is not a diode, resistor, inductor or capacitor. Give this part as a C–V table.`);
  }
  const given = fourth ?? card.settings.get(kind);
  if (given === undefined || nodes.length < 2) refuse(card, `${quote(name)} needs two nodes and a value or model.`);
  const copies = evaluate(card.settings.get('m') ?? '1', card);
  if (kind !== 'd') {
    if (/^[fpnuµm][fh]?$/i.test(fifth ?? '')) refuse(card, `remove the space before ${quote(fifth)}.`);
    const value = evaluate(given, card) * (kind === 'c' ? copies : 1 / copies);
    if (!(value >= 0 && Number.isFinite(value))) refuse(card, `${quote(name)} must be 0 or more; got ${value}.`);
    return { name, nodes, kind, value };
  }
  const model = only(
    lookUp(scope, ({ models }) => models.get(given.toLowerCase())),
    'model',
    given,
    card,
  );
  const area = card.settings.get('area') ?? (fifth && !/^off$/i.test(fifth) ? fifth : '1');
  return { name, nodes, kind, junction: readJunction(model, evaluate(area, card) * copies, evaluate) };
}

/** A subcircuit's elements, with the subcircuits that it calls opened out. */
export function flatten(subcircuit: Scope): Element[] {
  const elements: Element[] = [];
  let cards = 0;
  const open = (instance: Instance): void => {
    const { scope, prefix, pins } = instance;
    const nodeOf = (word: string): string =>
      pins.get(word.toLowerCase()) ?? (word === '0' ? '0' : prefix + word.toLowerCase());
    for (const card of scope.elements) {
      if (++cards > MAX_ELEMENTS) refuse(card, `the subcircuit has over ${MAX_ELEMENTS} elements, or calls itself.`);
      if (!/^x/i.test(card.words[0] ?? '')) {
        elements.push(readElement(card, card.words.slice(1, 3).map(nodeOf), instance));
        continue;
      }
      const name = card.words[card.words.length - 1];
      const found = lookUp(scope, ({ subcircuits }) => subcircuits.get(name.toLowerCase()));
      const inner = parseSubcircuit(only(found, 'subcircuit', name, card));
      const outer = card.words.slice(1, -1).map(nodeOf);
      if (outer.length !== inner.pins.length)
        refuse(card, `${quote(name)} has ${inner.pins.length} pins, not ${outer.length}.`);
      const joined = new Map(inner.pins.map((pin, k) => [pin, outer[k]]));
      open({ scope: inner, prefix: `${cards} `, pins: joined, overrides: card.settings });
    }
  };
  open({ scope: subcircuit, prefix: '', pins: new Map(), overrides: new Map() });
  return elements;
}
