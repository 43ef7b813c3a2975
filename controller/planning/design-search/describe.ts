import { describeDesignRules } from '../../../sim/limits/design-rules.js';
import { describePlacement } from '../../../sim/limits/placement.js';
import type { Design } from '../../../sim/model/design.js';
import { formatPower, SMALL_SIGNAL_CAUTION } from '../../../sim/prediction/rf-power.js';
import { formatBand } from '../../../sim/scan/band.js';
import { type DiodeBudget, ROW_HALF_CELLS } from '../../../sim/synthesis/diode-strings.js';
import type { SearchableDesign } from '../../../sim/synthesis/space.js';
import { describeDeviation } from '../../../sim/synthesis/tolerance.js';
import type { Optimized } from './optimize.js';
import type { RetunedScore, Sensitivity } from './sensitivity.js';
import type { SearchProgress } from './starts.js';

export function describeProgress({ best, startsDone, starts }: SearchProgress<SearchableDesign>): string {
  const { lowHz, highHz } = best.design.band;
  const score = `VSWR ${best.worstVswr.toFixed(3)}, efficiency ${best.minEfficiency.toFixed(3)}`;
  return `${startsDone} of ${starts} starts done; best so far ${(highHz / lowHz).toFixed(2)}:1 at ${score}`;
}

export function describeSensitivity(design: Design, { asDesigned, deviations }: Sensitivity): string {
  const rows = [
    ['as designed', asDesigned] as const,
    ...deviations.map((each) => [describeDeviation(each), each] as const),
  ];
  const width = Math.max(...rows.map(([label]) => label.length));
  const figures = ({ worstVswr, minEfficiency, passed }: RetunedScore): string =>
    `${worstVswr.toFixed(3).padStart(10)}  ${minEfficiency.toFixed(3).padStart(16)}${passed ? '' : '  misses'}`;
  return [
    `${design.name} with one error at a time, retuned in each direction (predicted; VSWR limit ${design.vswrLimit}, efficiency floor ${design.efficiencyFloor}):`,
    `  ${''.padEnd(width)}  worst VSWR  least efficiency`,
    ...rows.map(([label, score]) => `  ${label.padEnd(width)}  ${figures(score)}`),
  ].join('\n');
}

function describeDiodes(budgets: readonly DiodeBudget[]): string[] {
  const total = budgets.reduce((sum, { diodesPerHalfCell }) => sum + diodesPerHalfCell, 0);
  const lines = budgets.map(({ group, diode, series, parallel, stringV, rowChainV }) => {
    const chain = rowChainV === null ? '' : `, and ${rowChainV} V for a row's chain of ${ROW_HALF_CELLS} half cells`;
    return `  ${group}: ${diode}, ${series} in series × ${parallel} in parallel; up to ${stringV} V across a string${chain}`;
  });
  return total > 0 ? [`Diodes: ${total} in each half cell, ${2 * total} in each element`, ...lines, ''] : [];
}

export function describeOptimized(result: Optimized): string {
  const { design, verification, placement, bindings, rules, diodes, sensitivity, interrupted } = result;
  const { passed, worstVswr, minEfficiency, directionCount, frequencyCount, missCount } = verification;
  const scope = `${formatBand(design.band)} (${placement.ratio.toFixed(2)}:1) out to ${design.maxScanDeg}°`;
  const power = design.powerDbm === undefined ? '' : ` at ${formatPower(design.powerDbm)}`;
  return [
    `${design.name} ${passed && sensitivity?.passed !== false ? 'meets' : 'MISSES'} the requirement: ${scope}${power}`,
    ...(interrupted ? ['The search was interrupted; this is its best so far.'] : []),
    `  worst VSWR        ${worstVswr.toFixed(3)} (limit ${design.vswrLimit})`,
    `  least efficiency  ${minEfficiency.toFixed(3)} (floor ${design.efficiencyFloor})`,
    `  least co-polar    ${verification.minCoPolarEfficiency?.toFixed(3)} (${design.coPolarFloor === undefined ? 'no floor' : `floor ${design.coPolarFloor}`})`,
    `  predicted through the lookup table at ${directionCount} directions and ${frequencyCount} frequencies; ${missCount} miss`,
    ...(power ? [`  ${SMALL_SIGNAL_CAUTION}`] : []),
    '',
    ...(sensitivity ? [describeSensitivity(design, sensitivity), ''] : []),
    ...describeDiodes(diodes),
    describeDesignRules(rules),
    '',
    'What binds:',
    ...bindings.map(({ message }) => `  ${message}`),
    '',
    'What was reached, against the fundamental limit:',
    describePlacement(placement).replace(/^/gm, '  '),
  ].join('\n');
}
