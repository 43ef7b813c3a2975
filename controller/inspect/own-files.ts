import { resolve } from 'node:path';
import type { Backend } from '../array-state.js';
import { loadDesign } from '../design/load.js';
import { type DesignSummary, summariseDesign } from '../design/summary.js';
import { type HilPlan, readHilPlan } from '../hil/plan.js';
import { loadRig } from '../rig/load.js';
import { backendOf, type Rig, type RigSource } from '../rig/rig.js';
import { readTable } from '../table/store.js';
import { summariseTable, type TableSummary } from '../table/summary.js';

export { readCalibration as inspectCalibration } from '../calibration/record.js';

export interface RigFacts extends Omit<Rig, 'design' | 'sources' | 'where'> {
  readonly design: string;
  readonly backend: Backend;
  readonly sources: readonly Omit<RigSource, 'maker'>[];
}

export function inspectDesign(path: string): DesignSummary {
  return summariseDesign(loadDesign(resolve(path)));
}

export function inspectTable(path: string): TableSummary {
  return summariseTable(readTable(path));
}

/** The plan as written; `tcda hil run` checks it against a rig. */
export function inspectHilPlan(path: string): Omit<HilPlan, 'where'> {
  const { where: _where, ...plan } = readHilPlan(path);
  return plan;
}

export async function inspectRig(path: string): Promise<RigFacts> {
  const rig = await loadRig(path);
  const { where: _where, design, sources, ...settings } = rig;
  return {
    ...settings,
    design: design.name,
    backend: backendOf(rig),
    sources: sources.map(({ maker: _maker, ...source }) => source),
  };
}
