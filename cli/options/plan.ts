import type { Command } from 'commander';
import type { Rig } from '../../controller/config/rig/rig.js';
import { type OfflinePlan, planOffline } from '../../controller/planning/offline-plan.js';
import { numberOrText } from '../../sim/base/units.js';
import { ANGLE_FORMS, resolveDirection } from '../../sim/scan/coordinates.js';
import { printProgress } from '../terminal/output.js';
import { powerOption } from './quantity.js';
import { addRigFlags, type RigFlags, readRigFlags } from './rig.js';

export interface PlanFlags
  extends RigFlags,
    Partial<Record<'theta' | 'phi' | 'u' | 'v' | 'azimuth' | 'elevation', string>> {
  readonly band?: string;
}

export function addPlanFlags(command: Command): Command {
  command
    .option('--theta <deg>', 'from broadside; negative is the opposite azimuth')
    .option('--phi <deg>', 'from the dipole axis')
    .option('--u <cosine>', 'with --v, in place of --theta and --phi')
    .option('--v <cosine>', 'direction cosine along y')
    .option('--azimuth <deg>', "with --elevation, under the rig's mounting")
    .option('--elevation <deg>', 'above the horizon')
    .option('--band <low:high>', "tune for part of the design's band, such as 2.4GHz:2.5GHz")
    .addOption(powerOption());
  return addRigFlags(command);
}

export async function readPlanFlags(flags: PlanFlags): Promise<OfflinePlan & { rig: Rig }> {
  const { rig, dataDir } = await readRigFlags(flags);
  const angles = ANGLE_FORMS.flat().flatMap((key) => {
    const text = flags[key.replace(/Deg$/, '') as keyof PlanFlags];
    return typeof text === 'string' ? [[key, numberOrText(text, 'deg')]] : [];
  });
  const direction = resolveDirection(Object.fromEntries(angles), rig.mounting, rig.design.maxScanDeg);
  return { rig, ...planOffline(rig, { ...direction, band: flags.band }, { dataDir, onNotice: printProgress }) };
}
