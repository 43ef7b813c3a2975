import { z } from 'zod';
import { quote } from '../../../sim/base/input-error.js';
import { foldName, matchName, nearestName, suggestName } from '../../../sim/base/spelling.js';
import { numberOrText } from '../../../sim/base/units.js';
import type { KeyPath, Tree } from './tree.js';

type Schema = z.core.$ZodType;
type MapTree = Extract<Tree, { kind: 'map' }>;
type ScalarTree = Extract<Tree, { kind: 'scalar' }>;

export interface KeyProblem {
  readonly line: number;
  readonly message: string;
  /** The key that a misspelt one probably stands for, which then need not be reported as missing too. */
  readonly meant?: KeyPath;
}

export interface Findings {
  readonly problems: KeyProblem[];
  /** The keys that a loose object has dealt with, which a second schema for the same mapping may leave out. */
  readonly claimed: WeakMap<Tree, readonly string[]>;
}

const ANYTHING = z.unknown();
const BOOLEANS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

/** The definition under any wrappers: what the schema expects of its input. */
function definitionOf(schema: Schema): z.core.$ZodTypes['_zod']['def'] {
  const { def } = (schema as z.core.$ZodTypes)._zod;
  if (def.type === 'pipe') return definitionOf(def.in._zod.def.type === 'transform' ? def.out : def.in);
  if (def.type === 'lazy') return definitionOf(def.getter());
  return 'innerType' in def ? definitionOf(def.innerType) : def;
}

/** The words that an enum or a literal allows. */
function wordsOf(schema: Schema): string[] {
  return [...(schema._zod.values ?? [])].filter((value) => typeof value === 'string');
}

function normaliseScalar({ value, source }: ScalarTree, schema: Schema): unknown {
  const { type } = definitionOf(schema);
  if (value === null) return type === 'object' && !z.safeParse(schema, null).success ? {} : null;
  if (type === 'string') return source;
  if (type === 'boolean') return BOOLEANS.get(source.toLowerCase()) ?? value;
  if (typeof value !== 'string') return value;
  return (
    matchName(value, wordsOf(schema)) ?? (type === 'number' || type === 'literal' ? numberOrText(value, '') : value)
  );
}

/** The mapping under the spellings in `names`; `rest` is the schema for other keys, if any are allowed. */
function conformMap(
  tree: MapTree,
  { shape, rest }: { shape: z.core.$ZodShape; rest?: Schema },
  path: KeyPath,
  findings: Findings,
): Record<string, unknown> {
  const names = Object.keys(shape);
  const claimed = findings.claimed.get(tree) ?? [];
  const result = new Map<string, unknown>();
  for (const [written, child] of tree.entries) {
    // It tells an editor where the file's JSON Schema is.
    if (written === '$schema' && path.length === 0) continue;
    const name = matchName(written, names);
    const key = name ?? written;
    const schema = name === undefined ? rest : shape[name];
    if (result.has(key)) {
      findings.problems.push({ line: child.line, message: `"${key}" is given twice, in different spellings.` });
    } else if (schema && key !== '__proto__') {
      result.set(key, normaliseKeys(child, schema, [...path, key], findings));
    } else if (matchName(written, claimed) === undefined) {
      const known = [...new Set([...claimed, ...names])];
      const message = `unknown key ${quote(written)}. ${suggestName(written, known)}`;
      findings.problems.push({ line: child.line, message, meant: [...path, nearestName(written, known) ?? ''] });
    }
  }
  if (rest) findings.claimed.set(tree, [...claimed, ...names]);
  return Object.fromEntries(result);
}

function conformDiscriminated(
  tree: MapTree,
  { options, discriminator }: z.core.$ZodDiscriminatedUnionDef,
  path: KeyPath,
  findings: Findings,
): unknown {
  const tag = [...tree.entries].find(([key]) => foldName(key) === foldName(discriminator))?.[1];
  const given = tag?.kind === 'scalar' ? tag.source : undefined;
  const chosen = options.find((option) =>
    [...(option._zod.propValues?.[discriminator] ?? [])].some((value) =>
      given === undefined || value === undefined ? value === given : foldName(String(value)) === foldName(given),
    ),
  );
  return chosen ? normaliseKeys(tree, chosen, path, findings) : { [discriminator]: given };
}

/** Follows the option that fits, or else the one that comes nearest. */
function conformUnion(tree: Tree, options: readonly Schema[], path: KeyPath, findings: Findings): unknown {
  if (tree.kind === 'scalar' && options.some((option) => z.safeParse(option, tree.value).success)) return tree.value;
  const misfits = options.map((option) => {
    const trial: Findings = { problems: [], claimed: new WeakMap() };
    const issues = z.safeParse(option, normaliseKeys(tree, option, path, trial)).error?.issues ?? [];
    return misfit(issues) + trial.problems.length;
  });
  return normaliseKeys(tree, options[misfits.indexOf(Math.min(...misfits))], path, findings);
}

/** How far a value is from one option of a union: infinitely far if it is not even the right kind of thing. */
export function misfit(issues: readonly z.core.$ZodIssue[]): number {
  const wrongKind = issues.some(({ code, path }) => path.length === 0 && /^invalid_(type|value|union)$/.test(code));
  return wrongKind ? Number.POSITIVE_INFINITY : issues.length;
}

/**
 * The tree as plain data, respelt as `schema` wants it: keys and words in the schema's case, `1,5` as a number, `yes`
 * as true. Unknown keys are left out and reported; every other check is left to zod.
 */
export function normaliseKeys(tree: Tree, schema: Schema, path: KeyPath, findings: Findings): unknown {
  const def = definitionOf(schema);
  if (def.type === 'union') {
    return tree.kind === 'map' && 'discriminator' in def
      ? conformDiscriminated(tree, def as z.core.$ZodDiscriminatedUnionDef, path, findings)
      : conformUnion(tree, def.options, path, findings);
  }
  if (tree.kind === 'scalar') return normaliseScalar(tree, schema);
  if (tree.kind === 'list') {
    const schemaAt = (index: number): Schema | null =>
      def.type === 'array' ? def.element : def.type === 'tuple' ? (def.items[index] ?? def.rest) : null;
    return tree.items.map((item, index) =>
      normaliseKeys(item, schemaAt(index) ?? ANYTHING, [...path, index], findings),
    );
  }
  if (def.type === 'object') {
    const rest = def.catchall?._zod.def.type === 'never' ? undefined : def.catchall;
    return conformMap(tree, { shape: def.shape, rest }, path, findings);
  }
  if (def.type !== 'record') return conformMap(tree, { shape: {}, rest: ANYTHING }, path, findings);
  const keys = wordsOf(def.keyType);
  const shape = Object.fromEntries(keys.map((key) => [key, def.valueType]));
  return conformMap(tree, { shape, rest: keys.length === 0 ? def.valueType : undefined }, path, findings);
}
