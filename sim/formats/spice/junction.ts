import { quote } from '../../base/input-error.js';
import { refuse } from '../lines.js';
import { type Card, parseCard } from './cards.js';
import { type Definition, type Evaluate, findDefinition } from './library.js';

export interface Junction {
  readonly cjoF: number;
  readonly vjV: number;
  readonly m: number;
  /** Some simulators allow a parallel capacitance on the card itself. */
  readonly cpF: number;
  readonly resistanceOhm: number;
  readonly breakdownV?: number;
}

/** What a diode's own line says of its size. Area and perimeter replace the card's. */
interface JunctionSize {
  readonly area?: number;
  readonly perimeter?: number;
  readonly copies?: number;
}

/** PSpice's "a kind of": `.model B ako:A D(…)` starts from A's parameters. */
const DERIVED = /^(\S+\s+\S+\s+)ako\s*:\s*([^\s(]+)\s*(?:([a-z]+)(?![\w\s]?\s*=)\b)?/i;
const MAX_DERIVATIONS = 20;

const USED = /^(cj[o0p]?|cjsw|vj|pb|mj?|cp|rs|bv|vb|area|pj|php|vjsw|mjsw)$/;
/** Current, noise, temperature and catalogue entries, which leave a reverse-biased junction's C and RS alone. */
const HARMLESS =
  /^(i[a-z]*\d?|js|jsw|n|nr|ns|nbvl?|tt|eg|xti|[ak]f|ffe|fcs?|t(nom|ref|ikf|bv\d|rs\d?|cv|_\w+)|mfg|type|vpk|diss|level)$/;

/** Whether a `.model` card is a diode's, or may be one by derivation. */
export function isDiodeModel({ text }: Definition): boolean {
  const derived = DERIVED.exec(text);
  return derived ? /^d?$/i.test(derived[3] ?? '') : /^\S+\s+\S+\s+d\b/i.test(text);
}

function readModel(model: Definition, notes: string[], depth = 0): Card {
  if (depth > MAX_DERIVATIONS) refuse(model, `${quote(model.name)} derives from itself.`);
  const [whole, start, baseName] = DERIVED.exec(model.text) ?? [];
  const card = parseCard(whole ? `${start}d ${model.text.slice(whole.length)}` : model.text, model, 3);
  const loose = card.words.slice(3).filter((word) => word !== '+');
  notes.push(...(model.notes ?? []));
  if (loose.length > 0)
    notes.push(`${quote(loose.join(' '))} on the card ${model.name} is no setting, and was left out.`);
  if (!baseName) return card;
  const base = readModel(findDefinition(model.scope, 'models', baseName, model), notes, depth + 1);
  const spellings = [
    ['cjo', 'cj0', 'cj'],
    ['vj', 'pb'],
    ['m', 'mj'],
    ['bv', 'vb'],
    ['cjp', 'cjsw'],
    ['php', 'vjsw'],
  ];
  const replaced = spellings.filter((names) => names.some((name) => card.settings.has(name))).flat();
  const inherited = [...base.settings].filter(([name]) => !replaced.includes(name));
  return { ...card, settings: new Map([...inherited, ...card.settings]) };
}

/**
 * A `.model` card, with SPICE's defaults. CJO scales with the area and RS inversely; the sidewall adds CJP for each
 * unit of perimeter. VJ and M are never clamped.
 */
export function readJunction(
  model: Definition,
  evaluate: Evaluate,
  notes: string[],
  size: JunctionSize = {},
): Junction {
  const card = readModel(model, notes);
  const setting = (...names: string[]): number | undefined => {
    const given = names.map((name) => card.settings.get(name)).find((value) => value !== undefined);
    const value = given === undefined ? undefined : evaluate(given, card);
    if (value !== undefined && value < 0) refuse(card, `${names[0].toUpperCase()} cannot be negative; got ${value}.`);
    return value;
  };
  const unused = [...card.settings.keys()].filter((name) => !USED.test(name) && !HARMLESS.test(name));
  if (unused.length > 0)
    notes.push(`${quote(unused.join(', ').toUpperCase())} on the card ${model.name} was left out.`);

  const { copies = 1, area = setting('area') ?? 1, perimeter = setting('pj') ?? 0 } = size;
  if (!(area * copies > 0 && perimeter >= 0)) refuse(card, `the area of ${quote(model.name)} must be above 0.`);
  const floor = {
    cjoF: (setting('cjo', 'cj0', 'cj') ?? 0) * (area * copies),
    vjV: setting('vj', 'pb') ?? 1,
    m: setting('m', 'mj') ?? 0.5,
  };
  const perimeterF = setting('cjp', 'cjsw') ?? 0;
  const wall = { cjoF: perimeterF * perimeter * copies, vjV: setting('php', 'vjsw') ?? 1, m: setting('mjsw') ?? 0.33 };
  if (perimeterF > 0 && perimeter === 0) notes.push('CJP adds nothing, as no perimeter PJ is given.');
  if (wall.cjoF > 0 && floor.cjoF > 0 && (wall.vjV !== floor.vjV || wall.m !== floor.m)) {
    refuse(card, 'the sidewall (CJP) has another PHP or MJSW than VJ and M. Give this part as a C–V table.');
  }
  return {
    ...(wall.cjoF > 0 ? wall : floor),
    cjoF: floor.cjoF + wall.cjoF,
    cpF: setting('cp') ?? 0,
    resistanceOhm: (setting('rs') ?? 0) / (area * copies),
    breakdownV: setting('bv', 'vb') || undefined,
  };
}
