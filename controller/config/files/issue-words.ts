import type { z } from 'zod';
import { quote } from '../../../sim/base/input-error.js';
import { nearestName } from '../../../sim/base/spelling.js';
import { misfit } from './normalise-keys.js';
import type { KeyPath } from './tree.js';

type Issue = z.core.$ZodIssue;

const KINDS: Readonly<Record<string, string>> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a set of "key: value" entries',
  record: 'a set of "key: value" entries',
};

/** `channels[3].maxV` */
export function formatPath(path: KeyPath): string {
  const steps = path.map((key) => (typeof key === 'number' ? `[${key}]` : `.${String(key).slice(0, 60)}`));
  return steps.join('').replace(/^\./, '') || 'the document';
}

function expectationOf(issue: Issue): string[] {
  if (issue.code === 'invalid_type') return [KINDS[issue.expected] ?? issue.expected];
  if (issue.code === 'invalid_value') return issue.values.map(quote);
  return issue.code === 'invalid_union' ? issue.errors.flat().flatMap(expectationOf) : [];
}

function mustBeOneOf(choices: readonly unknown[], input: unknown): string {
  const near = typeof input === 'string' ? nearestName(input, choices.map(String)) : undefined;
  const allowed = choices.length === 1 ? quote(choices[0]) : `one of ${choices.join(', ')}`;
  return `must be ${allowed}; got ${quote(input)}.${near === undefined ? '' : ` Did you mean "${near}"?`}`;
}

function mustBeWithin(relation: string, limit: number | bigint, origin: string, input: unknown): string {
  if (origin === 'string') return `must have ${relation} ${limit} character${limit === 1 ? '' : 's'}.`;
  if (origin === 'array') return `must have ${relation} ${limit} ${limit === 1 ? 'entry' : 'entries'}.`;
  return `must be ${relation} ${limit}; got ${quote(input)}.`;
}

/** A zod error map: the rest of a sentence that begins with the key. A schema's own messages take precedence. */
function plainWords(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}; got ${quote(input)}.`;
    case 'invalid_value':
      return mustBeOneOf(issue.values, input);
    case 'too_small':
      return mustBeWithin(issue.inclusive ? 'at least' : 'above', issue.minimum, issue.origin, input);
    case 'too_big':
      return mustBeWithin(issue.inclusive ? 'at most' : 'below', issue.maximum, issue.origin, input);
    case 'invalid_format':
      return `must match ${issue.pattern ?? issue.format}; got ${quote(input)}.`;
    case 'invalid_union':
      if (issue.discriminator !== undefined && Array.isArray(issue.options)) {
        const choices = issue.options.filter((option) => option !== undefined);
        return mustBeOneOf(choices, (input as Record<string, unknown>)[issue.discriminator]);
      }
      return `must be ${[...new Set(issue.errors.flat().flatMap(expectationOf))].join(' or ')}; got ${quote(input)}.`;
    default:
      return undefined;
  }
}

/** The issues that a missing or empty key gives rise to. */
export function isWrongKind({ code }: Pick<Issue, 'code'>): boolean {
  return code === 'invalid_type' || code === 'invalid_value' || code === 'invalid_union';
}

/** How to call `safeParse` for issues that `flattenIssue` can take. */
export const PLAIN_ISSUES = { error: plainWords, reportInput: true } as const;

/** An option of a union that lacks keys is further off than one whose values are wrong. */
function distance(issues: readonly Issue[]): number {
  return issues.length + issues.filter((issue) => isWrongKind(issue) && issue.input === undefined).length;
}

/** An issue, or for a union those of the option that came nearest. */
export function flattenIssue(issue: Issue): Pick<Issue, 'code' | 'path' | 'message'>[] {
  if (issue.code === 'invalid_key') return issue.issues.map(({ message }) => ({ ...issue, message }));
  if (issue.code !== 'invalid_union') return [issue];
  const [nearest] = issue.errors
    .filter((issues) => Number.isFinite(misfit(issues)))
    .sort((a, b) => distance(a) - distance(b));
  if (!nearest) return [issue];
  return nearest.flatMap(flattenIssue).map((inner) => ({ ...inner, path: [...issue.path, ...inner.path] }));
}

/** Joins a key to its message: as one sentence if the message starts with a verb such as "must", else by a colon. */
export function aboutKey(path: KeyPath, message: string): string {
  const sentence = /[.?]$/.test(message) ? message : `${message}.`;
  if (/^(must|is|has|needs|takes|cannot) /.test(message)) return `${formatPath(path)} ${sentence}`;
  return path.length === 0 ? sentence : `${formatPath(path)}: ${sentence}`;
}
