import type { Design } from '../../sim/model/design.js';
import { predict } from '../../sim/prediction/sweep.js';
import { solveBias } from '../../sim/tuning/tune.js';
import { activeCalibration } from '../config/calibration/active.js';
import { resolveDataDir } from '../config/host/package-path.js';
import { printNotice } from '../config/host/standard-output.js';
import type { Rig } from '../config/rig/rig.js';
import type { ScanRequest } from './bias-target.js';
import type { Plan } from './plan.js';
import { planFrom, tuningFrom } from './plan.js';
import { checkScan, wantedVolts } from './planner.js';
import { lookup } from './table/lookup.js';
import { findTable } from './table/obtain.js';

/** A plan made with no hardware, with the design and the calibration that it was made from. */
export interface OfflinePlan {
  readonly plan: Plan;
  /** The rig's design, with its calibration. */
  readonly design: Design;
  readonly calibration: string | null;
}

/**
 * The plan for a request, without touching a device, so its volts are not yet rounded to a source's codes. It comes
 * from the design's table where there is one, and is solved on the spot otherwise.
 */
export function planOffline(
  rig: Rig,
  request: ScanRequest,
  options: { readonly dataDir?: string; readonly onNotice?: (message: string) => void } = {},
): OfflinePlan {
  const { onNotice = printNotice } = options;
  const dataDir = resolveDataDir(options.dataDir);
  const calibration = activeCalibration(dataDir, rig, onNotice);
  const design = calibration?.design ?? rig.design;
  const { direction, band } = checkScan(request, design);
  const table = band === design.band ? findTable(design, { dataDir, onNotice }) : undefined;
  const bias = table ? lookup(table, design, direction) : solveBias(design, direction, band);
  const volts = rig.channels.map((channel) => wantedVolts(channel, { bias }));
  const tuning = tuningFrom(rig, design, volts);
  const plan = planFrom(rig, design, { direction, band, tuning }, volts, predict(design, direction, tuning, band));
  return { plan, design, calibration: calibration?.name ?? null };
}
