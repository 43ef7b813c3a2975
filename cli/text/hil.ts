import type { HilChange, HilComparison } from '../../controller/procedures/hil/compare.js';
import { FIGURES, worstFigures } from '../../controller/procedures/hil/figures.js';
import { type GainCut, gainCuts } from '../../controller/procedures/hil/gain-cuts.js';
import { describeFinding, type HilResult } from '../../controller/procedures/hil/result.js';
import { formatColumns } from '../terminal/output.js';

/** Longer lists are left to the files. */
const MAX_LISTED = 20;

function shortened(lines: readonly string[], rest: string): string[] {
  const more = lines.length - MAX_LISTED;
  return [...lines.slice(0, MAX_LISTED), ...(more > 0 ? [`… and ${more} more ${rest}.`] : [])];
}

/** The widest angle on each side. */
function describeCut({ title, points }: GainCut): string[] {
  const { show } = FIGURES.scanLossDb;
  const ends = points.filter(
    ({ thetaDeg }, i) => (i === 0 && thetaDeg < 0) || (i === points.length - 1 && thetaDeg > 0),
  );
  return ends.map(({ thetaDeg, retunedDb, frozenDb }) => {
    const gains = `${show(retunedDb)} retuned, ${show(frozenDb)} frozen`;
    return `  Least gain over broadside at θ ${Number(thetaDeg.toFixed(2))}°: ${gains}, in ${title}`;
  });
}

export function describeRun({ passed, name, summary, backend, steps, files }: HilResult): string {
  const figures = [
    ...worstFigures(steps).map((finding) => `  ${describeFinding(finding)}, in ${finding.at}`),
    ...shortened(gainCuts(steps).flatMap(describeCut), 'in the report'),
  ];
  return [
    ...steps.flatMap((step) => step.failures.map((failure) => `${step.name}: ${failure}`)),
    ...(figures.length > 0 ? ['Worst of the run:', ...figures] : []),
    `${passed ? 'PASSED' : 'FAILED'} ${name} (${backend}): ${summary}`,
    `Report: ${files.report}`,
    `JUnit:  ${files.junit}`,
    `Data:   ${[files.json, files.csv, files.gainCsv ?? []].flat().join(', ')}`,
  ].join('\n');
}

function changeRow({ name, what, figure, before, after, tolerance, regressed }: HilChange): string[] {
  const limit = figure && tolerance !== null ? FIGURES[figure].show(tolerance) : '';
  return [regressed ? 'WORSE' : '', name, what, before, after, limit];
}

/** Verdicts first, then figures by the share of their limit that they moved; those with no limit come last. */
function weightOf({ figure, change, tolerance }: HilChange): number {
  if (figure === null || change === null) return Number.MAX_VALUE;
  return tolerance === null ? 0 : Math.abs(change) / (tolerance || Number.EPSILON);
}

export function describeComparison({ passed, summary, cautions, changes }: HilComparison): string {
  const sorted = changes.toSorted((a, b) => Number(b.regressed) - Number(a.regressed) || weightOf(b) - weightOf(a));
  const shown = sorted.filter(({ regressed }, rank) => regressed || rank < MAX_LISTED);
  const table = formatColumns([['', 'Case', 'Figure', 'A', 'B', 'May worsen by'], ...shown.map(changeRow)]);
  return [
    shown.length > 0 ? table : 'No verdict or figure has changed.',
    ...(sorted.length > shown.length ? [`… and ${sorted.length - shown.length} more changes; --json has all.`] : []),
    ...cautions,
    `${passed ? 'PASSED' : 'FAILED'}: ${summary}`,
  ].join('\n');
}
