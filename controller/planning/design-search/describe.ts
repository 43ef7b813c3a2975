import { describeDesignRules } from '../../../sim/limits/design-rules.js';
import { describePlacement } from '../../../sim/limits/placement.js';
import { formatBand } from '../../../sim/scan/band.js';
import type { Optimized } from './optimize.js';
import type { SearchProgress } from './starts.js';

export function describeProgress({ best, startsDone, starts }: SearchProgress): string {
  const { lowHz, highHz } = best.design.band;
  const score = `VSWR ${best.worstVswr.toFixed(3)}, efficiency ${best.minEfficiency.toFixed(3)}`;
  return `${startsDone} of ${starts} starts done; best so far ${(highHz / lowHz).toFixed(2)}:1 at ${score}`;
}

export function describeOptimized({
  design,
  verification,
  placement,
  bindings,
  rules,
  interrupted,
}: Optimized): string {
  const { passed, worstVswr, minEfficiency, directionCount, frequencyCount, missCount } = verification;
  const scope = `${formatBand(design.band)} (${placement.ratio.toFixed(2)}:1) out to ${design.maxScanDeg}°`;
  return [
    `${design.name} ${passed ? 'meets' : 'MISSES'} the requirement: ${scope}`,
    ...(interrupted ? ['The search was interrupted; this is its best so far.'] : []),
    `  worst VSWR        ${worstVswr.toFixed(3)} (limit ${design.vswrLimit})`,
    `  least efficiency  ${minEfficiency.toFixed(3)} (floor ${design.efficiencyFloor})`,
    `  predicted through the lookup table at ${directionCount} directions and ${frequencyCount} frequencies; ${missCount} miss`,
    '',
    describeDesignRules(rules),
    '',
    'What binds:',
    ...bindings.map(({ message }) => `  ${message}`),
    '',
    'What was reached, against the fundamental limit:',
    describePlacement(placement).replace(/^/gm, '  '),
  ].join('\n');
}
