import { quote } from '../../base/input-error.js';
import { refuse } from '../lines.js';
import type { Card } from './cards.js';
import { type Junction, readJunction } from './junction.js';
import { type Evaluate, evaluatorFor, findDefinition, MAX_ELEMENTS, parseSubcircuit, type Scope } from './library.js';

/** Between two nodes; a diode's are its anode and cathode. */
export type Element = { readonly name: string; readonly nodes: readonly string[] } & (
  | { readonly kind: 'r' | 'c'; readonly value: number }
  | { readonly kind: 'l'; readonly value: number; readonly seriesOhm: number }
  | { readonly kind: 'd'; readonly junction: Junction }
);

/** One use of a subcircuit. */
interface Instance {
  readonly scope: Scope;
  /** Set before its inner nodes' names, to keep them apart from other instances'. */
  readonly prefix: string;
  readonly pins: ReadonlyMap<string, string>;
  readonly evaluate: Evaluate;
  /** How many stand in parallel. */
  readonly copies: number;
}

/** The settings of each kind of element that are used, or that change nothing here. */
const KNOWN_SETTINGS = { r: /^(r|m|tc\d?)$/, l: /^(l|m|r|rser|ic)$/, c: /^(c|m|ic)$/, d: /^(area|pj|m|n|ic)$/ };

function readElement(card: Card, nodes: readonly string[], instance: Instance, notes: string[]): Element {
  const { scope, evaluate } = instance;
  const [name = '?', , , fourth, ...more] = card.words;
  const kind = name[0].toLowerCase();
  if (kind !== 'r' && kind !== 'l' && kind !== 'c' && kind !== 'd') {
    refuse(card, `${quote(name)} is not a diode, resistor, inductor or capacitor. Give this part as a C–V table.`);
  }
  const given = fourth ?? card.settings.get(kind);
  if (given === undefined || nodes.length < 2) refuse(card, `${quote(name)} needs two nodes and a value or model.`);
  const numberIn = (text: string | undefined): number | undefined => {
    const value = text === undefined ? undefined : evaluate(text, card);
    return value !== undefined && value < 0 ? refuse(card, `${quote(name)} must be 0 or more; got ${value}.`) : value;
  };
  const setting = (key: string): number | undefined => numberIn(card.settings.get(key));
  const [copies, inSeries] = [(setting('m') ?? 1) * instance.copies, kind === 'd' ? (setting('n') ?? 1) : 1];
  if (copies * inSeries === 0) refuse(card, `${quote(name)} is multiplied by 0.`);
  if (more.includes('*')) refuse(card, `put the expression of ${quote(name)} in braces.`);
  const extra = more.filter((word) => !/^off$/i.test(word));
  const unused = [...card.settings.keys()].filter((key) => !KNOWN_SETTINGS[kind].test(key));
  unused.push(...extra.slice(kind === 'd' ? 1 : 0));
  if (unused.length > 0) notes.push(`${quote(unused.join(', '))} of ${name} was left out.`);
  if (kind !== 'd') {
    if (/^[fpnuµm][fh]?$/i.test(more[0] ?? '')) refuse(card, `remove the space before ${quote(more[0])}.`);
    const value = (numberIn(given) ?? 0) * (kind === 'c' ? copies : 1 / copies);
    if (kind !== 'l') return { name, nodes, kind, value };
    return { name, nodes, kind, value, seriesOhm: (setting('rser') ?? setting('r') ?? 0) / copies };
  }
  const size = { area: setting('area') ?? numberIn(extra[0]), perimeter: setting('pj'), copies };
  const one = readJunction(findDefinition(scope, 'models', given, card), evaluate, notes, size);
  // LTspice's N puts that many in series, and they share the bias.
  const junction = {
    ...one,
    cjoF: one.cjoF / inSeries,
    vjV: one.vjV * inSeries,
    cpF: one.cpF / inSeries,
    resistanceOhm: one.resistanceOhm * inSeries,
  };
  return { name, nodes, kind, junction };
}

/** A subcircuit's elements, with the subcircuits that it calls opened out. What is left out goes into `notes`. */
export function flatten(subcircuit: Scope, notes: string[]): Element[] {
  const elements: Element[] = [];
  let cards = 0;
  const open = (instance: Instance): void => {
    const { scope, prefix, pins, evaluate } = instance;
    const nodeOf = (word: string): string =>
      pins.get(word.toLowerCase()) ?? (word === '0' ? '0' : prefix + word.toLowerCase());
    notes.push(...scope.notes);
    for (const card of scope.elements) {
      if (++cards > MAX_ELEMENTS) refuse(card, `the subcircuit has over ${MAX_ELEMENTS} elements, or calls itself.`);
      if (!/^x/i.test(card.words[0] ?? '')) {
        elements.push(readElement(card, card.words.slice(1, 3).map(nodeOf), instance, notes));
        continue;
      }
      const name = card.words[card.words.length - 1];
      const definition = findDefinition(scope, 'subcircuits', name, card);
      const inner = parseSubcircuit(definition);
      const outer = card.words.slice(1, -1).map(nodeOf);
      if (outer.length !== inner.pins.length)
        refuse(card, `${quote(name)} has ${inner.pins.length} pins, not ${outer.length}.`);
      const passed = (key: string): number | undefined => {
        const given = card.settings.get(key);
        return given === undefined ? undefined : evaluate(given, card);
      };
      notes.push(...(definition.notes ?? []));
      open({
        scope: inner,
        prefix: `${cards} `,
        pins: new Map(inner.pins.map((pin, k) => [pin, outer[k]])),
        evaluate: evaluatorFor(inner, passed),
        copies: instance.copies * (inner.parameters.has('m') ? 1 : (passed('m') ?? 1)),
      });
    }
  };
  open({ scope: subcircuit, prefix: '', pins: new Map(), evaluate: evaluatorFor(subcircuit), copies: 1 });
  return elements;
}
