// The parts that the page is made of.
import type { LineChart } from '../../sim/formats/svg-chart.js';

/** A published figure beside this project's. */
export interface Comparison {
  readonly name: string;
  /** Words, where the dissertation gives no exact figure. No difference is then taken. */
  readonly published: number | string;
  readonly ours: number;
  /** Whether our figure contradicts those words. */
  readonly contradicts?: boolean;
  /** Written after both figures. Default `:1`. */
  readonly unit?: string;
  /** Of our figure. Default 2. */
  readonly decimals?: number;
  /** Our figure from the same search with the feed's impedance free. */
  readonly freeFeed?: { readonly ours: number; readonly feedOhm: number };
  /** Why the two differ. Needed, and shown, only past `NOTABLE_SHARE`. */
  readonly reason?: string;
}

export interface Plot {
  readonly file: string;
  /** The image's alternative text. */
  readonly caption: string;
  readonly chart: LineChart;
}

export interface Section {
  readonly title: string;
  readonly method: string;
  readonly comparisons: readonly Comparison[];
  /** Stands for the `reason` of every comparison. */
  readonly reason?: string;
  /** Markdown that follows the comparisons. */
  readonly after?: string;
  readonly plots?: readonly Plot[];
}

const NOTABLE_SHARE = 0.1;

function difference({ published, ours }: Comparison): number {
  return typeof published === 'number' ? (ours - published) / Math.abs(published) : 0;
}

/** A figure that is not a number is notable too. */
export function isNotable(comparison: Comparison): boolean {
  return Number.isNaN(comparison.ours) || Math.abs(difference(comparison)) > NOTABLE_SHARE;
}

export function unexplained(sections: readonly Section[]): Comparison[] {
  return sections
    .flatMap(({ comparisons, reason }) => (reason ? [] : comparisons))
    .filter((each) => isNotable(each) && !each.reason);
}

function markdownTable(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  return [line(headings), `|${'---|'.repeat(headings.length)}`, ...rows.map(line)].join('\n');
}

/** Our figure, and its difference from the published one where that rounds to 1% or more. */
function oursText(comparison: Comparison): string {
  const { ours, unit = ':1', decimals = 2 } = comparison;
  const percent = Math.round(100 * difference(comparison));
  const signed = percent !== 0 ? ` (${percent > 0 ? '+' : ''}${percent}%)` : '';
  const text = `${ours.toFixed(decimals)}${unit}${signed}`.replaceAll('-', '−');
  return isNotable(comparison) || comparison.contradicts ? `**${text}**` : text;
}

function cellsOf(comparison: Comparison): string[] {
  const { name, published, unit = ':1', freeFeed } = comparison;
  const freed = freeFeed ? [`${oursText({ ...comparison, ...freeFeed })}, ${freeFeed.feedOhm.toFixed(0)} Ω`] : [];
  return [name, typeof published === 'number' ? `${published}${unit}` : published, oursText(comparison), ...freed];
}

/** One item for each reason, naming the rows that it explains. */
function reasonsOf(comparisons: readonly Comparison[]): string {
  const names = new Map<string, string[]>();
  for (const { name, reason = 'Not explained.' } of comparisons.filter(isNotable)) {
    names.set(reason, [...(names.get(reason) ?? []), name]);
  }
  return [...names].map(([reason, rows]) => `- **${rows.join('; ')}.** ${reason}`).join('\n');
}

export function sectionMarkdown({ title, method, comparisons, reason, after, plots = [] }: Section): string {
  const ours = comparisons.some(({ freeFeed }) => freeFeed) ? ['Feed 100 Ω', 'Feed free'] : ['Ours'];
  const table = markdownTable(['Case', 'Published', ...ours], comparisons.map(cellsOf));
  const images = plots.map(({ file, caption }) => `![${caption}](../images/${file})`);
  return [`## ${title}`, method, table, reason ?? reasonsOf(comparisons), after, ...images]
    .filter(Boolean)
    .join('\n\n');
}
