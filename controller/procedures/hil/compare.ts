import { InputError, quote } from '../../../sim/base/input-error.js';
import { matchName, suggestName } from '../../../sim/base/spelling.js';
import { parseQuantity } from '../../../sim/base/units.js';
import { FIGURE_NAMES, FIGURES, type FigureName } from './figures.js';
import type { CaseResult, HilFinding, HilOutcome } from './result.js';
import { verdictOf } from './results-file.js';

/** How much worse each figure may get. */
export type Tolerances = Readonly<Partial<Record<FigureName, number>>>;

/** One difference between two runs, in a case's verdict or in one of its figures. */
export interface HilChange {
  readonly name: string;
  readonly what: string;
  readonly figure: FigureName | null;
  readonly before: string;
  readonly after: string;
  /** After less before; null for a verdict, or where either is not a number. */
  readonly change: number | null;
  readonly tolerance: number | null;
  readonly regressed: boolean;
}

export interface HilComparison {
  /** Whether nothing has regressed. */
  readonly passed: boolean;
  readonly summary: string;
  /** Ways in which the two benches differ. */
  readonly cautions: readonly string[];
  readonly changes: readonly HilChange[];
}

/** Reads entries such as `vswr=0.05`. */
export function parseTolerances(entries: readonly string[]): Tolerances {
  const pairs = entries.map((entry) => {
    const [, given, amount] = /^([^=]*)=(.*)$/s.exec(entry) ?? [];
    if (given === undefined) throw new InputError(`--limit takes FIGURE=AMOUNT, as vswr=0.05; got ${quote(entry)}.`);
    const name = matchName(given.trim(), FIGURE_NAMES);
    if (!name) throw new InputError(`--limit: there is no figure ${quote(given)}. ${suggestName(given, FIGURE_NAMES)}`);
    const unit = name.endsWith('Db') ? /\s*dB$/i : name.endsWith('Ms') ? /\s*ms$/i : '';
    const tolerance = parseQuantity(amount.replace(unit, ''), '', `--limit ${name}`);
    if (tolerance < 0) throw new InputError(`--limit ${name} must not be negative; got ${quote(amount)}.`);
    return [name, tolerance];
  });
  return Object.fromEntries(pairs);
}

/** Items that share a key are told apart by their order. */
function keyed<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item> {
  const seen = new Map<string, number>();
  return new Map(
    items.map((item) => {
      const key = keyOf(item);
      seen.set(key, (seen.get(key) ?? 0) + 1);
      return [`${seen.get(key)} ${key}`, item];
    }),
  );
}

function figuresOf({ findings }: CaseResult): Map<string, HilFinding> {
  const known = findings.filter(({ figure }) => figure !== undefined && FIGURE_NAMES.includes(figure));
  return keyed(known, ({ figure = '', what }) => (figure === 'response' ? what : figure));
}

function figureChanges(before: CaseResult, after: CaseResult, tolerances: Tolerances): HilChange[] {
  const later = figuresOf(after);
  return [...figuresOf(before)].flatMap(([key, { what, value: was = Number.NaN, ...finding }]) => {
    const figure = finding.figure as FigureName;
    const { show, better } = FIGURES[figure];
    const tolerance = tolerances[figure] ?? FIGURES[figure].tolerance ?? null;
    const now = later.get(key)?.value ?? Number.NaN;
    const [from, to] = [was, now].map((value) => (Number.isFinite(value) ? show(value) : 'none'));
    const worseBy = better === 'lower' ? now - was : was - now;
    const regressed = tolerance !== null && Number.isFinite(was) && !(worseBy <= tolerance);
    if (from === to && !regressed) return [];
    const change = Number.isFinite(now - was) ? now - was : null;
    return [{ name: before.name, what, figure, before: from, after: to, change, tolerance, regressed }];
  });
}

function verdictChanges(name: string, before?: CaseResult, after?: CaseResult): HilChange[] {
  const [from, to] = [before, after].map((result) => (result ? verdictOf(result) : 'absent'));
  if (from === to) return [];
  const regressed = from === 'pass' || to === 'fail';
  return [{ name, what: 'Verdict', figure: null, before: from, after: to, change: null, tolerance: null, regressed }];
}

/**
 * What changed from one run to another, with cases paired by name. A regression is a case that no longer passes or
 * newly fails, or a figure that got worse by more than its tolerance.
 */
export function compareHil(before: HilOutcome, after: HilOutcome, tolerances: Tolerances = {}): HilComparison {
  const [earlier, later] = [before, after].map(({ steps }) => keyed(steps, ({ name }) => name));
  const shared = [...earlier.keys()].filter((key) => later.has(key)).length;
  if (shared === 0) throw new InputError('The two runs have no case in common. Cases are paired by their names.');
  const changes = [...new Map([...earlier, ...later])].flatMap(([key, { name }]) => {
    const [was, now] = [earlier.get(key), later.get(key)];
    const figures = was && now && now.findings.length > 0 ? figureChanges(was, now, tolerances) : [];
    return [...verdictChanges(name, was, now), ...figures];
  });
  const cautions = (['backend', 'rig', 'design', 'calibration'] as const)
    .filter((key) => before[key] !== after[key])
    .map((key) => `The ${key} differs: ${before[key] ?? 'none'}, then ${after[key] ?? 'none'}.`);
  if (before.steps.every((step) => figuresOf(step).size === 0)) {
    cautions.push('The first run holds no figures as numbers, so only verdicts were compared.');
  }
  if (!after.passed) cautions.push(`The second run did not pass: ${after.summary}.`);
  const count = changes.filter(({ regressed }) => regressed).length;
  const summary = `${count} regression${count === 1 ? '' : 's'}; ${shared} case${shared === 1 ? '' : 's'} in common`;
  return { passed: count === 0, summary, cautions, changes };
}
