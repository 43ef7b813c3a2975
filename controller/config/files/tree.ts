import {
  type Document,
  isAlias,
  isMap,
  isScalar,
  isSeq,
  Lexer,
  LineCounter,
  type ParsedNode,
  parseDocument,
  type YAMLError,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { InputError, quote } from '../../../sim/base/input-error.js';
import { foldName, matchName } from '../../../sim/base/spelling.js';
import { UNREADABLE } from '../../../sim/formats/decode.js';

/** The keys and list indices that lead to a value in a file. */
export type KeyPath = readonly PropertyKey[];

/** A YAML or JSON value that remembers its line (its key's line, in a mapping) and how a scalar was written. */
export type Tree =
  | { readonly kind: 'scalar'; readonly line: number; readonly value: unknown; readonly source: string }
  | { readonly kind: 'list'; readonly line: number; readonly items: readonly Tree[] }
  | { readonly kind: 'map'; readonly line: number; readonly entries: ReadonlyMap<string, Tree> };

/** Bounds on memory, which the YAML parser spends freely and aliases multiply. */
const MAX_TOKENS = 1_000_000;
const MAX_VALUES = 500_000;
const MAX_DEPTH = 64;

const SYNTAX_ADVICE: Partial<Record<YAMLError['code'], string>> = {
  TAB_AS_INDENT: 'YAML is indented with spaces, not tabs',
  MULTIPLE_DOCS: 'the file holds more than one document; remove the "---" and what follows it',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation here, and put quotes round a value that contains ": "',
  MULTILINE_IMPLICIT_KEY: 'expected "key: value", with a space after the colon; a title or comment starts with "#"',
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts an escape; double it, or use single quotes',
};

const ENCODING_ADVICE = 'the text here is not in UTF-8, and its code page cannot be told. Save the file as UTF-8';

class TreeBuilder {
  private values = 0;
  private readonly anchors = new Map<string, { tree: Tree; values: number }>();

  constructor(
    private readonly text: string,
    private readonly name: string,
    private readonly lines: LineCounter,
  ) {}

  build(node: ParsedNode | null, line: number, depth: number): Tree {
    const before = this.values;
    if (depth > MAX_DEPTH) this.fail(line, `values are nested more than ${MAX_DEPTH} deep.`);
    const tree = this.convert(node, line, depth);
    if (++this.values > MAX_VALUES)
      this.fail(line, `with its aliases expanded, the file has over ${MAX_VALUES} values.`);
    if (node?.anchor) this.anchors.set(node.anchor, { tree, values: this.values - before });
    return tree;
  }

  lineOf(node: ParsedNode): number {
    return this.lines.linePos(node.range[0]).line;
  }

  private convert(node: ParsedNode | null, line: number, depth: number): Tree {
    if (isMap(node)) return { kind: 'map', line, entries: this.entriesOf(node, depth) };
    if (isSeq(node)) {
      this.refuseDecimalCommas(node, line);
      return { kind: 'list', line, items: node.items.map((item) => this.build(item, this.lineOf(item), depth + 1)) };
    }
    if (isAlias(node)) {
      const anchor =
        this.anchors.get(node.source) ?? this.fail(line, `no anchor above is named ${quote(node.source)}.`);
      this.values += anchor.values;
      return { ...anchor.tree, line };
    }
    if (node?.source.includes(UNREADABLE)) this.fail(line, `${ENCODING_ADVICE}.`);
    return { kind: 'scalar', line, value: node?.value ?? null, source: node?.source ?? '' };
  }

  private entriesOf(map: YAMLMap.Parsed, depth: number): Map<string, Tree> {
    const entries = new Map<string, Tree>();
    let previous = '';
    for (const { key, value } of map.items) {
      const line = this.lineOf(key);
      if (!isScalar(key)) this.fail(line, 'a key must be plain text; put quotes round a value that starts with "{".');
      const before = entries.get(previous);
      if (value === null && before?.kind === 'scalar' && this.followsDecimalComma(key)) {
        // YAML reads `{ maxV: 1,5 }` as maxV = 1 and an empty key "5".
        const source = `${before.source},${key.source}`;
        entries.set(previous, { ...before, value: source, source });
        continue;
      }
      previous = key.source;
      const first = entries.get(previous);
      if (first) this.fail(line, `${quote(previous)} is given twice, here and on line ${first.line}.`);
      entries.set(previous, this.build(value, line, depth + 1));
    }
    return this.withMerged(entries);
  }

  /** Applies `<<: *defaults`. */
  private withMerged(entries: Map<string, Tree>): Map<string, Tree> {
    const merge = entries.get('<<');
    if (!merge) return entries;
    entries.delete('<<');
    const own = new Set([...entries.keys()].map(foldName));
    for (const source of merge.kind === 'list' ? merge.items : [merge]) {
      if (source.kind !== 'map') this.fail(merge.line, '"<<" takes an alias of a mapping.');
      for (const [key, value] of source.entries) {
        if (!own.has(foldName(key))) entries.set(key, value);
        own.add(foldName(key));
      }
    }
    return entries;
  }

  private followsDecimalComma({ range: [start] }: ParsedNode): boolean {
    return /^\d,\d$/.test(this.text.slice(start - 2, start + 1));
  }

  /** `[1,5, 2,5]` is two numbers to its writer and four to YAML. `[1,5]` is taken as YAML takes it. */
  private refuseDecimalCommas({ items, flow }: YAMLSeq.Parsed, line: number): void {
    const spaced = ({ range: [start] }: ParsedNode): boolean => this.text.startsWith(', ', start - 2);
    if (flow && items.some((item) => this.followsDecimalComma(item)) && items.some(spaced)) {
      this.fail(line, 'a comma in this list could be a decimal comma or a separator. Write decimals with a point.');
    }
  }

  private fail(line: number, message: string): never {
    throw new InputError(`${this.name}:${line}: ${message}`);
  }
}

function refuseOversize(text: string, name: string): void {
  if (text.length <= MAX_TOKENS) return;
  let tokens = 0;
  for (const _ of new Lexer().lex(text)) {
    if (++tokens > MAX_TOKENS) throw new InputError(`${name}: the file has over ${MAX_TOKENS} tokens.`, 'too_large');
  }
}

/** Editors let JSON have lines of `//` comment. */
function withYamlComments(text: string): string {
  const commented = text.replace(/^([ \t]*)\/\//gm, '$1# ');
  return /^[ \t]*([^#\s])/m.exec(commented)?.[1] === '{' ? commented : text;
}

/** Only the first syntax error is reported, since the rest usually follow from it. */
export function parseTree(written: string, name: string): Tree {
  refuseOversize(written, name);
  const text = withYamlComments(written);
  const lineCounter = new LineCounter();
  const options = { lineCounter, prettyErrors: false, uniqueKeys: false, schema: 'core', merge: false };
  const { errors, contents }: Document.Parsed = parseDocument(text, options);
  if (errors.length > 0) {
    const [{ code, message, pos }] = errors;
    const { line } = lineCounter.linePos(pos[0]);
    const isUnreadable = text.slice(lineCounter.lineStarts[line - 1], pos[1]).includes(UNREADABLE);
    const advice = isUnreadable ? ENCODING_ADVICE : (SYNTAX_ADVICE[code] ?? message.slice(0, 200));
    throw new InputError(`${name}:${line}: not valid YAML or JSON: ${advice}.`);
  }
  if (contents === null) throw new InputError(`${name}:1: the file is empty.`);
  const builder = new TreeBuilder(text, name, lineCounter);
  return builder.build(contents, builder.lineOf(contents), 0);
}

function childOf(tree: Tree, key: PropertyKey): Tree | undefined {
  if (tree.kind === 'scalar') return undefined;
  if (tree.kind === 'list') return tree.items[Number(key)];
  const name = String(key);
  return tree.entries.get(name) ?? tree.entries.get(matchName(name, [...tree.entries.keys()]) ?? name);
}

/** The value at `path`; where the file has none, the nearest value that encloses it. */
export function descend(root: Tree, path: KeyPath): { tree: Tree; found: boolean } {
  let tree = root;
  for (const key of path) {
    const child = childOf(tree, key);
    if (!child) return { tree, found: false };
    tree = child;
  }
  return { tree, found: true };
}
