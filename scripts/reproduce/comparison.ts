// The parts that the page is made of.
import type { LineChart } from '../../sim/formats/svg-chart.js';

/** A published figure beside this project's. */
export interface Comparison {
  readonly name: string;
  readonly published: number;
  readonly ours: number;
  /** Written after both figures. Default `:1`. */
  readonly unit?: string;
  /** Of our figure. Default 2. */
  readonly decimals?: number;
  readonly note?: string;
  /** Why the two differ. Needed, and shown, only past `NOTABLE_SHARE`. */
  readonly reason?: string;
}

export interface Plot {
  readonly file: string;
  readonly caption: string;
  readonly chart: LineChart;
}

export interface Section {
  readonly title: string;
  readonly method: string;
  readonly comparisons: readonly Comparison[];
  /** Markdown that follows the comparisons. */
  readonly after?: string;
  readonly plots?: readonly Plot[];
}

const NOTABLE_SHARE = 0.1;

function difference({ published, ours }: Comparison): number {
  return (ours - published) / Math.abs(published);
}

/** A figure that is not a number is notable too. */
function isNotable(comparison: Comparison): boolean {
  return !(Math.abs(difference(comparison)) <= NOTABLE_SHARE);
}

export function unexplained(sections: readonly Section[]): Comparison[] {
  return sections.flatMap(({ comparisons }) => comparisons).filter((each) => isNotable(each) && !each.reason);
}

export function markdownTable(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  return [headings, headings.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function cellsOf(comparison: Comparison): string[] {
  const { name, published, ours, unit = ':1', decimals = 2, note = '' } = comparison;
  const percent = Math.round(100 * difference(comparison));
  const signed = `${percent > 0 ? '+' : ''}${percent}%`;
  const figures = [
    `${published}${unit}`,
    `${ours.toFixed(decimals)}${unit}`,
    isNotable(comparison) ? `**${signed}**` : signed,
  ];
  return [name, ...figures.map((figure) => figure.replace('-', '−')), note];
}

/** One item for each reason, naming the rows that it explains. */
function reasonsOf(comparisons: readonly Comparison[]): string {
  const names = new Map<string, string[]>();
  for (const { name, reason = 'Not explained.' } of comparisons.filter(isNotable)) {
    names.set(reason, [...(names.get(reason) ?? []), name]);
  }
  return [...names].map(([reason, rows]) => `- **${rows.join('; ')}.** ${reason}`).join('\n');
}

export function sectionMarkdown({ title, method, comparisons, after, plots = [] }: Section): string {
  const columns = comparisons.some(({ note }) => note) ? 5 : 4;
  const table = markdownTable(
    ['Case', 'Published', 'Ours', 'Difference', 'Note'].slice(0, columns),
    comparisons.map((comparison) => cellsOf(comparison).slice(0, columns)),
  );
  const images = plots.map(({ file, caption }) => `${caption}:\n\n![${caption.replaceAll('`', '')}](images/${file})`);
  return [`## ${title}`, method, table, reasonsOf(comparisons), after, ...images].filter(Boolean).join('\n\n');
}
