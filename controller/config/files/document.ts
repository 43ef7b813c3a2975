import type { z } from 'zod';
import { InputError, type InputErrorCode, quote } from '../../../sim/base/input-error.js';
import { aboutKey, flattenIssue, formatPath, isWrongKind, PLAIN_ISSUES } from './issue-words.js';
import { type Findings, type KeyProblem, normaliseKeys } from './normalise-keys.js';
import { type ReadOptions, readText } from './read-text.js';
import { descend, type KeyPath, parseTree, type Tree } from './tree.js';

export type { KeyPath } from './tree.js';

export interface Document<Value> {
  readonly value: Value;
  /** `file:line` of the value at `path`, or of the nearest value that encloses it. */
  where(path: KeyPath): string;
  /**
   * Checks the part at `path` against a second schema, with the same line numbers. Keys that the first schema declared
   * on a loose object there are passed over, unless the second declares them too. An absent part counts as `{}`.
   */
  check<Schema extends z.ZodType>(path: KeyPath, schema: Schema): z.output<Schema>;
}

const MAX_LISTED_PROBLEMS = 20;

/** One error that lists each problem on a line of its own. */
export function listProblems(problems: readonly string[], code?: InputErrorCode): InputError {
  const more = problems.length - MAX_LISTED_PROBLEMS;
  const lines = [...problems.slice(0, MAX_LISTED_PROBLEMS), ...(more > 0 ? [`… and ${more} more.`] : [])];
  return new InputError(lines.join('\n'), code);
}

/** Words one of zod's findings, telling a missing or empty key from a wrong value. */
function problemAt(root: Tree, path: KeyPath, issue: Pick<z.core.$ZodIssue, 'code' | 'message'>): KeyProblem {
  const { tree, found } = descend(root, path);
  const isEmpty = !found || (tree.kind === 'scalar' && tree.value === null);
  if (!isEmpty || !isWrongKind(issue)) return { line: tree.line, message: aboutKey(path, issue.message) };
  const demand = issue.message.replace(`; got ${quote(found ? null : undefined)}.`, '');
  return { line: tree.line, message: aboutKey(path, `${found ? 'has no value' : 'is missing'}; it ${demand}`) };
}

function checkTree<Schema extends z.ZodType>(
  { root, name, claimed }: { root: Tree; name: string; claimed: Findings['claimed'] },
  path: KeyPath,
  schema: Schema,
): z.output<Schema> {
  const { tree, found } = descend(root, path);
  const problems: KeyProblem[] = [];
  const result = schema.safeParse(found ? normaliseKeys(tree, schema, path, { problems, claimed }) : {}, PLAIN_ISSUES);
  if (result.success && problems.length === 0) return result.data;

  const misspelt = new Set(problems.map(({ meant }) => meant && formatPath(meant)));
  for (const issue of result.error?.issues.flatMap(flattenIssue) ?? []) {
    const fullPath = [...path, ...issue.path];
    const place = descend(root, fullPath);
    const problem = problemAt(root, fullPath, issue);
    if (place.found && formatPath(fullPath) === 'formatVersion') {
      throw new InputError(`${name}:${problem.line}: ${problem.message}`, 'format_version');
    }
    if (place.found || !misspelt.has(formatPath(fullPath))) problems.push(problem);
  }
  throw listProblems(
    problems.sort((a, b) => a.line - b.line).map(({ line, message }) => `${name}:${line}: ${message}`),
  );
}

/**
 * YAML or JSON text, checked against `schema`. Keys and enum values may be in any case, and numbers may have decimal
 * commas. An unknown key is refused unless the object is loose. The error lists every problem as `name:line: ...`.
 */
export function parseDocument<Schema extends z.ZodType>(
  text: string,
  name: string,
  schema: Schema,
): Document<z.output<Schema>> {
  const source = { root: parseTree(text, name), name, claimed: new WeakMap() };
  return {
    value: checkTree(source, [], schema),
    where: (path) => `${name}:${descend(source.root, path).tree.line}`,
    check: (path, partSchema) => checkTree(source, path, partSchema),
  };
}

/** `parseDocument` on a file. */
export function readDocument<Schema extends z.ZodType>(
  path: string,
  schema: Schema,
  options?: ReadOptions,
): Document<z.output<Schema>> {
  return parseDocument(readText(path, options), path, schema);
}
