import { resolve } from 'node:path';
import { loadDesign } from '../../config/design/load.js';
import { type DesignSummary, summariseDesign } from '../../config/design/summary.js';
import { loadRig } from '../../config/rig/load.js';
import type { Backend } from '../../config/rig/rig.js';
import { backendOf, type Rig, type RigSource } from '../../config/rig/rig.js';
import { readTable } from '../../planning/table/store.js';
import { summariseTable, type TableSummary } from '../../planning/table/table.js';
import { type HilPlan, readHilPlan } from '../hil/plan.js';

export { readCalibration as inspectCalibration } from '../../config/calibration/record.js';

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
