// The optimiser, asked for the widest band as the dissertation's was.
import { loadDesign } from '../../controller/config/design/load.js';
import { packagePath } from '../../controller/config/host/package-path.js';
import { optimizeDesign } from '../../controller/planning/design-search/optimize.js';
import { searchFromStarts } from '../../controller/planning/design-search/starts.js';
import { circuitOf } from '../../sim/cell/parts.js';
import { arrayHeightM } from '../../sim/limits/design-placement.js';
import type { Design } from '../../sim/model/design.js';
import { type Verification, verifyCone } from '../../sim/prediction/verify.js';
import { frequencyGrid } from '../../sim/scan/band.js';
import type { Direction } from '../../sim/scan/direction.js';
import type { Problem } from '../../sim/synthesis/search.js';
import { type TemplateChanges, templateFrom } from '../../sim/synthesis/template.js';
import { createTuner } from '../../sim/tuning/tune.js';

const TOP_HZ = 5e9;
export const ANY_HEIGHT_M = 1;
export const IDEAL_COUPLING = 'ideal,minF=0.3pF,maxF=5pF';

export interface Search extends TemplateChanges, Pick<Problem, 'maxHeightM' | 'bounds' | 'directions'> {
  /** The search begins at this ratio, and widens or narrows from there. */
  readonly firstRatio: number;
  readonly starts: number;
}

export function ratioOf({ band }: Design): number {
  return band.highHz / band.lowHz;
}

export function heightText(design: Design): string {
  return `${(arrayHeightM(circuitOf(design), design.groups) * 1e3).toFixed(0)} mm`;
}

/** Retuned at each of `directions`, with no table. */
export function verifyAt(design: Design, directions: readonly Direction[]): Verification {
  const tune = createTuner(design, frequencyGrid(design.band));
  return verifyCone(design, (direction) => tune(direction).bias, { directions });
}

async function solve(problem: Problem, starts: number): Promise<{ design: Design; verification: Verification }> {
  if (!problem.directions)
    return optimizeDesign(problem, { starts, dataDir: packagePath('.table-cache', 'reproduce') });
  const best = await searchFromStarts(problem, { starts });
  if (!best) throw new Error('The search gave no design.');
  return { design: best.design, verification: verifyAt(best.design, problem.directions) };
}

/** The widest verified design, in the form of the starting one but for the search's changes. */
export async function widest(name: string, search: Search): Promise<Design> {
  const { firstRatio, starts, maxHeightM, bounds, directions } = search;
  const band = { lowHz: TOP_HZ / firstRatio, highHz: TOP_HZ };
  const template = templateFrom(loadDesign('wide70-start'), { ...search, band });
  const { design, verification } = await solve({ template, maxHeightM, bounds, directions, widest: true }, starts);
  const found = `${name}: ${ratioOf(design).toFixed(2)}:1 at VSWR ${verification.worstVswr.toFixed(3)}`;
  if (!verification.passed) throw new Error(`${found}, which misses the limits.`);
  console.error(found);
  return design;
}
