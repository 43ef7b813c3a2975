import { formatBand } from '../../../sim/scan/band.js';
import type { CaseResult, GainCurves } from './result.js';

/** The least gain over the band at one angle, relative to broadside. θ is negative on the far side of the plane. */
export interface CutPoint {
  readonly thetaDeg: number;
  readonly retunedDb: number;
  readonly frozenDb: number;
  /** Absent from a run that was read from its file. */
  readonly gain?: GainCurves;
}

/** Gain against scan angle, for one step, band and plane. */
export interface GainCut {
  readonly title: string;
  readonly points: readonly CutPoint[];
}

export function gainCuts(steps: readonly CaseResult[]): GainCut[] {
  const planeOf = ({ direction }: CaseResult): number => Number(((direction?.phiDeg ?? 0) % 180).toFixed(2));
  const read = steps.filter(({ check, findings }) => check === 'gain' && findings.length > 0);
  const cuts = new Map<string, CutPoint[]>();
  for (const result of read) {
    const { stepName, direction, band, findings, gain } = result;
    if (!direction || !band) continue;
    const title = `${stepName}, φ ${planeOf(result)}°, ${formatBand(band)}`;
    const gainDb = (name: string): number => -(findings.find(({ figure }) => figure === name)?.value ?? Number.NaN);
    const thetaDeg = direction.phiDeg < 180 || direction.thetaDeg === 0 ? direction.thetaDeg : -direction.thetaDeg;
    const point = { thetaDeg, retunedDb: gainDb('scanLossDb'), frozenDb: gainDb('frozenScanLossDb'), gain };
    cuts.set(title, [...(cuts.get(title) ?? []), point]);
  }
  return [...cuts].map(([title, points]) => ({ title, points: points.sort((a, b) => a.thetaDeg - b.thetaDeg) }));
}
