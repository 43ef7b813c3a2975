import type { Score } from '../cell/response.js';
import type { Design } from '../model/design.js';

export function worseScore(first: Score, second: Score): Score {
  const coPolar = Math.min(first.minCoPolarEfficiency ?? Infinity, second.minCoPolarEfficiency ?? Infinity);
  const powerDbm = Math.min(first.safePowerDbm ?? Infinity, second.safePowerDbm ?? Infinity);
  return {
    worstVswr: Math.max(first.worstVswr, second.worstVswr),
    minEfficiency: Math.min(first.minEfficiency, second.minEfficiency),
    ...(coPolar !== Infinity && { minCoPolarEfficiency: coPolar }),
    ...(powerDbm !== Infinity && { safePowerDbm: powerDbm, peakVPerRootW: higherPeaks(first, second) }),
  };
}

function higherPeaks(first: Score, second: Score): Record<string, number> {
  const peaks = { ...first.peakVPerRootW };
  for (const [name, peak] of Object.entries(second.peakVPerRootW ?? {})) {
    if (!(peaks[name] >= peak)) peaks[name] = peak;
  }
  return peaks;
}

/** How far a score lies under the design's efficiency floor or its co-polar floor: 0 or less where both hold. */
export function floorShortfall(design: Pick<Design, 'efficiencyFloor' | 'coPolarFloor'>, score: Score): number {
  const coPolar = (design.coPolarFloor ?? -Infinity) - (score.minCoPolarEfficiency ?? Infinity);
  return Math.max(design.efficiencyFloor - score.minEfficiency, coPolar);
}

/** By how many dB the design's power passes what a score has room for: 0 or less where it has room. */
export function roomShortfallDb({ powerDbm }: Pick<Design, 'powerDbm'>, score: Score): number {
  return powerDbm === undefined || score.safePowerDbm === undefined ? -Infinity : powerDbm - score.safePowerDbm;
}
