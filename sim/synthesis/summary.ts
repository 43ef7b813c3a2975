import type { Design } from '../model/design.js';
import type { Verification } from '../prediction/verify.js';
import type { Problem } from './search.js';

const GROUND_WORDS = { positioner: 'a movable ground plane', switch: 'a switched ground plane' } as const;

function tunedParts({ groups }: Design): string {
  const parts = groups.map((group) => (group.kind === 'varactor' ? group.element : GROUND_WORDS[group.kind]));
  return parts.length > 0 ? `tuned by ${new Intl.ListFormat('en-GB').format(new Set(parts))}` : 'not tuned';
}

function verdict(verification: Verification | undefined): string {
  if (!verification) return 'NOT VERIFIED: from an unfinished search.';
  const { passed, worstVswr, minEfficiency } = verification;
  const figures = `VSWR ${worstVswr.toFixed(worstVswr < 10 ? 3 : 0)} and efficiency ${minEfficiency.toFixed(3)}`;
  return `${passed ? 'Predicted' : 'MISSES its limits: predicted'} ${figures} at worst.`;
}

/** The `description` of a design that the search found. */
export function summarise(design: Design, { directions }: Problem, verification?: Verification): string {
  const ratio = (design.band.highHz / design.band.lowHz).toFixed(2);
  const scope = directions ? `at ${directions.length} angles out to` : 'out to';
  return `${ratio}:1 ${scope} ${design.maxScanDeg}°, ${tunedParts(design)}. ${verdict(verification)}`;
}
