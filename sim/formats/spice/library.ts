import { quote } from '../../input-error.js';
import { forEachLine, type Place, refuse } from '../lines.js';

/** One statement, with its continuation lines joined and its comments gone. */
export interface Card extends Place {
  /** The words before the first `name=value`, as written. */
  readonly words: readonly string[];
  /** By lower-case name. */
  readonly settings: ReadonlyMap<string, string>;
}

/** A subcircuit, or the file's top level. Names are in lower case, and local to their scope. */
export interface Scope {
  readonly card?: Card;
  readonly parent?: Scope;
  readonly elements: Card[];
  readonly models: Map<string, Card[]>;
  readonly subcircuits: Map<string, Scope[]>;
  readonly parameters: Map<string, string>;
}

const MAX_NESTING = 16;

/** Powers of ten. `m` is milli and `f` femto, whatever their case. */
const SCALES: Readonly<Record<string, number>> = {
  t: 12,
  g: 9,
  meg: 6,
  k: 3,
  m: -3,
  u: -6,
  µ: -6,
  n: -9,
  p: -12,
  f: -15,
};
const VALUE = /^([+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+))(?:e([+-]?\d{1,3}))?(meg|[tgkmuµnpf]|)[a-zω]*$/;

/** A SPICE number such as `110fF`, `.39` or `0.070meg`, or the name of a parameter that is one. */
export function parseValue(given: string, parameters: (name: string) => string | undefined, place: Place): number {
  const bare = (text: string): string => text.toLowerCase().replace(/^[{']|[}']$/g, '');
  const match = VALUE.exec(bare(parameters(bare(given)) ?? given).replace('μ', 'µ'));
  const value = match && Number(`${match[1].replace(',', '.')}e${Number(match[2] ?? 0) + (SCALES[match[3]] ?? 0)}`);
  if (value !== null && Number.isFinite(value)) return value;
  return refuse(place, `${quote(given)} is not a number. Expressions are not worked out; write the value itself.`);
}

/** Brackets and commas are only separators, save a comma between digits, which is decimal. */
function parseCard(text: string, place: Place): Card {
  const tokens = text
    .replaceAll('=', ' = ')
    .split(/[\s()]|(?<!\d),|,(?!\d)/)
    .filter((token) => token !== '' && !/^params:$/i.test(token));
  const settings = new Map<string, string>();
  tokens.forEach((token, at) => {
    if (token === '=' && at > 0) settings.set(tokens[at - 1].toLowerCase(), tokens[at + 1] ?? '');
  });
  const first = tokens.indexOf('=');
  return { ...place, words: first < 0 ? tokens : tokens.slice(0, Math.max(0, first - 1)), settings };
}

function forEachCard(text: string, file: string, visit: (card: Card) => void): void {
  let open: { pieces: string[]; line: number } | undefined;
  const close = (): void => open && visit(parseCard(open.pieces.join(' '), { file, line: open.line }));
  forEachLine(text, (content, line) => {
    const comment = content.search(/^[*#]|;|\/\/|(?:^|\s)\$|\s\*\s/);
    const statement = comment < 0 ? content : content.slice(0, comment);
    if (statement.startsWith('+')) open?.pieces.push(statement.slice(1));
    else if (statement !== '') {
      close();
      open = { pieces: [statement], line };
    }
  });
  close();
}

function addTo<Item>(map: Map<string, Item[]>, name: string, item: Item): void {
  const key = name.toLowerCase();
  if (!map.get(key)?.push(item)) map.set(key, [item]);
}

function newScope(card?: Card, parent?: Scope): Scope {
  return { card, parent, elements: [], models: new Map(), subcircuits: new Map(), parameters: new Map(card?.settings) };
}

/** The file's models, subcircuits and parameters. Other statements are passed over. */
export function parseLibrary(text: string, file: string): Scope {
  const open = [newScope()];
  forEachCard(text, file, (card) => {
    const scope = open[open.length - 1];
    const [keyword = '.', name = ''] = card.words;
    const command = keyword.toLowerCase();
    if (command === '.subckt') {
      if (open.push(newScope(card, scope)) > MAX_NESTING) refuse(card, 'too many subcircuits are open; add .ENDS.');
      addTo(scope.subcircuits, name, open[open.length - 1]);
    } else if (command === '.ends' && scope.parent) open.pop();
    else if (command === '.model') addTo(scope.models, name, card);
    else if (command === '.param') for (const [key, value] of card.settings) scope.parameters.set(key, value);
    else if (scope.parent && /^[a-z]/.test(command)) scope.elements.push(card);
  });
  const unclosed = open[1]?.card;
  if (unclosed) refuse(unclosed, `the subcircuit ${quote(unclosed.words[1])} has no .ENDS; the file may be cut off.`);
  return open[0];
}

/** The first answer from `scope` outward. */
export function lookUp<Item>(scope: Scope | undefined, find: (scope: Scope) => Item | undefined): Item | undefined {
  return scope && (find(scope) ?? lookUp(scope.parent, find));
}
