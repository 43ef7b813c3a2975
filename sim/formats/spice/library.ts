import { quote } from '../../base/input-error.js';
import { type FileLine, refuse } from '../lines.js';
import { type Card, forEachStatement, parseCard, type Statement } from './cards.js';
import { evaluateExpression } from './expression.js';

/** A model or subcircuit as unread text, which keeps a library of thousands small. */
export interface Definition extends FileLine {
  readonly name: string;
  readonly text: string;
  /** Where it was defined. */
  readonly scope: Scope;
  /** What was assumed in reading it. */
  readonly notes?: readonly string[];
}

/** A subcircuit, or the file's top level. Names are in lower case, and local to their scope. */
export interface Scope {
  readonly parent?: Scope;
  readonly pins: readonly string[];
  readonly elements: Card[];
  readonly models: Map<string, Definition[]>;
  readonly subcircuits: Map<string, Definition[]>;
  readonly parameters: Map<string, string>;
  /** What was assumed of a subcircuit's own lines. */
  readonly notes: string[];
}

/** The value of a number or expression on a card. */
export type Evaluate = (given: string, card: Card) => number;

/** In a subcircuit, with those that it calls. A packaged diode has about ten. */
export const MAX_ELEMENTS = 200;
const MAX_PARAMETER_DEPTH = 20;

function nameIn({ text }: Statement): string {
  return /^\S+\s+([^\s(]+)/.exec(text)?.[1] ?? '';
}

function define(definitions: Map<string, Definition[]>, definition: Definition): void {
  const key = definition.name.toLowerCase();
  if (!definitions.get(key)?.push(definition)) definitions.set(key, [definition]);
}

/**
 * One level of definitions. The text of a subcircuit, which has a `parent`, begins with its own .SUBCKT line.
 * @param unended The offsets of subcircuits known to lack .ENDS. Each ends at the next one, or at .END.
 */
function parseScope(text: string, place: FileLine, parent?: Scope, unended?: ReadonlySet<number>): Scope {
  const { file } = place;
  const pins: string[] = [];
  const [models, subcircuits] = [new Map(), new Map()];
  const scope: Scope = { parent, pins, elements: [], models, subcircuits, parameters: new Map(), notes: [] };
  const unclosed: Statement[] = [];
  const close = (end: number, notes?: string[]): void => {
    const start = unclosed.pop();
    if (!start || unclosed.length > 0) return;
    const body = text.slice(start.offset, end);
    define(subcircuits, { file, line: start.line, name: nameIn(start), text: body, scope, notes });
  };
  forEachStatement(text, place.line, (statement) => {
    const { line, notes } = statement;
    const command = /^\.?[a-z]+/i.exec(statement.text)?.[0].toLowerCase() ?? '.';
    const isOwnLine = parent !== undefined && statement.offset === 0;
    if (unended?.has(unclosed[0]?.offset) && (command === '.subckt' || command === '.end')) {
      close(statement.offset, [`.ENDS is missing; the subcircuit was taken to end at line ${line}.`]);
    }
    if (command === '.subckt' && !isOwnLine) unclosed.push(statement);
    else if (unclosed.length > 0) {
      if (command === '.ends') close(statement.offset);
    } else if (command === '.model') {
      define(models, { file, line, name: nameIn(statement), text: statement.text, scope, notes });
    } else if (/^\.param/.test(command) || isOwnLine) {
      const { words, settings } = parseCard(statement.text, { file, line }, isOwnLine ? undefined : 1);
      for (const [name, value] of settings) scope.parameters.set(name, value);
      for (const pin of isOwnLine ? words.slice(2) : []) pins.push(pin.toLowerCase());
    } else if (parent && /^\.(inc|include|lib|if)$/.test(command)) {
      if (scope.notes.length < MAX_ELEMENTS) scope.notes.push(`Line ${line}: ${command} was not followed.`);
    } else if (parent && !command.startsWith('.')) {
      scope.notes.push(...(notes ?? []));
      if (scope.elements.push(parseCard(statement.text, { file, line })) > MAX_ELEMENTS) {
        refuse({ file, line }, `the subcircuit has over ${MAX_ELEMENTS} elements.`);
      }
    }
  });
  if (unclosed.length === 0) return scope;
  if (!unended) return parseScope(text, place, parent, new Set(unclosed.map(({ offset }) => offset)));
  const [last] = unclosed;
  const body = text.slice(last.offset);
  if (body.lastIndexOf('(') > body.lastIndexOf(')') || !(models.size > 0 || /^[ \t]*(\.model|x)/im.test(body))) {
    refuse({ file, line: last.line }, `${quote(nameIn(last))} has no .ENDS; the file may be cut off.`);
  }
  close(text.length, ['.ENDS is missing. Check that the file is not cut off.']);
  return scope;
}

/** The file's models, subcircuits and parameters. Other statements are passed over. */
export function parseLibrary(text: string, file: string): Scope {
  return parseScope(text, { file, line: 1 });
}

export function parseSubcircuit(subcircuit: Definition): Scope {
  return parseScope(subcircuit.text, subcircuit, subcircuit.scope);
}

/** The first answer from `scope` outward. */
function lookUp<Item>(scope: Scope | undefined, find: (scope: Scope) => Item | undefined): Item | undefined {
  return scope && (find(scope) ?? lookUp(scope.parent, find));
}

/** The one model or subcircuit of this name that `scope` can see. */
export function findDefinition(scope: Scope, among: 'models' | 'subcircuits', name: string, use: FileLine): Definition {
  const found = lookUp(scope, (each) => each[among].get(name.toLowerCase()));
  if (found?.length === 1) return found[0];
  const fault = found ? 'defined more than once' : 'not defined';
  return refuse(use, `the ${among.slice(0, -1)} ${quote(name)} is ${fault} in this file.`);
}

/** @param passed The values that a call gives a subcircuit's parameters. */
export function evaluatorFor(scope: Scope, passed?: (name: string) => number | undefined): Evaluate {
  const known = new Map<string, number | undefined>();
  const evaluate = (given: string, card: Card, depth: number): number => {
    if (depth > MAX_PARAMETER_DEPTH) refuse(card, `the parameter in ${quote(given)} is defined by itself.`);
    const parameter = (name: string): number | undefined => {
      if (known.has(name)) return known.get(name);
      const text = lookUp(scope, ({ parameters }) => parameters.get(name));
      known.set(name, passed?.(name) ?? (text === undefined ? undefined : evaluate(text, card, depth + 1)));
      return known.get(name);
    };
    return evaluateExpression(given, parameter, card);
  };
  return (given, card) => evaluate(given, card, 0);
}
