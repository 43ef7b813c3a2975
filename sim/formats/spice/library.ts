import { quote } from '../../base/input-error.js';
import { type FileLine, forEachLine, refuse } from '../lines.js';

/** One statement, with its continuation lines joined and its comments gone. */
export interface Card extends FileLine {
  /** The words before the first `name=value`, as written. */
  readonly words: readonly string[];
  /** By lower-case name. */
  readonly settings: ReadonlyMap<string, string>;
}

/** A model or subcircuit as unread text, which keeps a library of thousands small. */
export interface Definition extends FileLine {
  readonly name: string;
  readonly text: string;
  /** Where it was defined. */
  readonly scope: Scope;
}

/** A subcircuit, or the file's top level. Names are in lower case, and local to their scope. */
export interface Scope {
  readonly parent?: Scope;
  readonly pins: readonly string[];
  readonly elements: Card[];
  readonly models: Map<string, Definition[]>;
  readonly subcircuits: Map<string, Definition[]>;
  readonly parameters: Map<string, string>;
}

/** A statement's text, and the offset of its first line. */
interface Statement {
  text: string;
  readonly line: number;
  readonly offset: number;
}

/** In a subcircuit, with those that it calls. A packaged diode has about ten. */
export const MAX_ELEMENTS = 200;
const MAX_CARD_CHARACTERS = 65_536;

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
export function parseValue(given: string, parameters: (name: string) => string | undefined, place: FileLine): number {
  const bare = (text: string): string => text.toLowerCase().replace(/^[{']|[}']$/g, '');
  const match = VALUE.exec(bare(parameters(bare(given)) ?? given).replace('μ', 'µ'));
  const value = match && Number(`${match[1].replace(',', '.')}e${Number(match[2] ?? 0) + (SCALES[match[3]] ?? 0)}`);
  if (value !== null && Number.isFinite(value)) return value;
  return refuse(place, `${quote(given)} is not a number. Expressions are not worked out; write the value itself.`);
}

/** Brackets and commas are only separators, save a comma between digits, which is decimal. */
export function parseCard(text: string, { file, line }: FileLine): Card {
  if (text.length > MAX_CARD_CHARACTERS)
    refuse({ file, line }, `the statement has over ${MAX_CARD_CHARACTERS} characters.`, 'too_large');
  const tokens = text
    .replaceAll('=', ' = ')
    .split(/[\s()]|(?<!\d),|,(?!\d)/)
    .filter((token) => token !== '' && !/^params:$/i.test(token));
  const settings = new Map<string, string>();
  tokens.forEach((token, at) => {
    if (token === '=' && at > 0) settings.set(tokens[at - 1].toLowerCase(), tokens[at + 1] ?? '');
  });
  const first = tokens.indexOf('=');
  return { file, line, words: first < 0 ? tokens : tokens.slice(0, Math.max(0, first - 1)), settings };
}

function forEachStatement(text: string, firstLine: number, visit: (statement: Statement) => void): void {
  let open: Statement | undefined;
  forEachLine(text, (content, line, offset) => {
    const comment = content.search(/^[*#]|;|\/\/|(?:^|\s)\$|\s\*\s/);
    const kept = comment < 0 ? content : content.slice(0, comment);
    if (open && kept.startsWith('+')) open.text += ` ${kept.slice(1)}`;
    else if (kept !== '') {
      if (open) visit(open);
      open = { text: kept, line: firstLine + line - 1, offset };
    }
  });
  if (open) visit(open);
}

function nameIn({ text }: Statement): string {
  return /^\S+\s+([^\s(]+)/.exec(text)?.[1] ?? '';
}

function define(definitions: Map<string, Definition[]>, definition: Definition): void {
  const key = definition.name.toLowerCase();
  if (!definitions.get(key)?.push(definition)) definitions.set(key, [definition]);
}

/** One level of definitions. The text of a subcircuit, which has a `parent`, begins with its own .SUBCKT line. */
function parseScope(text: string, { file, line: firstLine }: FileLine, parent?: Scope): Scope {
  const pins: string[] = [];
  const scope: Scope = { parent, pins, elements: [], models: new Map(), subcircuits: new Map(), parameters: new Map() };
  const unclosed: Statement[] = [];
  forEachStatement(text, firstLine, (statement) => {
    const { line } = statement;
    const command = /^\.?[a-z]+/i.exec(statement.text)?.[0].toLowerCase() ?? '.';
    const isOwnLine = parent !== undefined && statement.offset === 0;
    if (command === '.subckt' && !isOwnLine) unclosed.push(statement);
    else if (unclosed.length > 0) {
      const start = command === '.ends' ? unclosed.pop() : undefined;
      if (!start || unclosed.length > 0) return;
      const body = text.slice(start.offset, statement.offset);
      define(scope.subcircuits, { file, line: start.line, name: nameIn(start), text: body, scope });
    } else if (command === '.model') {
      define(scope.models, { file, line, name: nameIn(statement), text: statement.text, scope });
    } else if (command === '.param' || isOwnLine) {
      const { words, settings } = parseCard(statement.text, { file, line });
      for (const [name, value] of settings) scope.parameters.set(name, value);
      for (const pin of isOwnLine ? words.slice(2) : []) pins.push(pin.toLowerCase());
    } else if (
      parent &&
      !command.startsWith('.') &&
      scope.elements.push(parseCard(statement.text, { file, line })) > MAX_ELEMENTS
    ) {
      refuse({ file, line }, `the subcircuit has over ${MAX_ELEMENTS} elements.`);
    }
  });
  if (unclosed.length === 0) return scope;
  return refuse(
    { file, line: unclosed[0].line },
    `${quote(nameIn(unclosed[0]))} has no .ENDS; the file may be cut off.`,
  );
}

/** The file's models, subcircuits and parameters. Other statements are passed over. */
export function parseLibrary(text: string, file: string): Scope {
  return parseScope(text, { file, line: 1 });
}

export function parseSubcircuit(subcircuit: Definition): Scope {
  return parseScope(subcircuit.text, subcircuit, subcircuit.scope);
}

/** The first answer from `scope` outward. */
export function lookUp<Item>(scope: Scope | undefined, find: (scope: Scope) => Item | undefined): Item | undefined {
  return scope && (find(scope) ?? lookUp(scope.parent, find));
}
