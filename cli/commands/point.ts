import { Command } from 'commander';
import { modelCautions } from '../../controller/config/design/cautions.js';
import { writeAtomically } from '../../controller/config/files/write-atomically.js';
import type { Plan } from '../../controller/planning/plan.js';
import { planAsTouchstone } from '../../controller/planning/plan-touchstone.js';
import { formatQuantity } from '../../sim/base/units.js';
import { rootWatts } from '../../sim/model/room.js';
import type { GroupState } from '../../sim/model/tuning-state.js';
import { formatBand } from '../../sim/scan/band.js';
import { addPlanFlags, type PlanFlags, readPlanFlags } from '../options/plan.js';
import { formatColumns, printProgress, printResult } from '../terminal/output.js';
import { describeFigures } from '../text/prediction.js';

function describeState({ capacitanceF, heightM, closed }: GroupState): string {
  if (heightM !== undefined) return formatQuantity(heightM, 'm');
  if (closed !== undefined) return closed ? 'closed' : 'open';
  return formatQuantity(capacitanceF, 'F');
}

function describeSwing({ powerDbm, peakVPerRootW }: Plan['rf'], group: string): string {
  if (!Object.hasOwn(peakVPerRootW, group)) return '';
  const perRootW = `${peakVPerRootW[group].toFixed(2)} V/√W`;
  return powerDbm === null ? perRootW : `${(peakVPerRootW[group] * rootWatts(powerDbm)).toFixed(3)} V (${perRootW})`;
}

function describePlan(plan: Plan, basis: string): string {
  const groups = Object.entries(plan.tuning).map(([name, state]) => [
    name,
    `${state.diodeV.toFixed(3)} V`,
    describeState(state),
    describeSwing(plan.rf, name),
  ]);
  const channels = plan.channels.map(({ name, volts }) => [name, `${volts.toFixed(3)} V`]);
  const tables = [
    [['Group', 'Across one diode', 'Gives', 'Peak RF across one diode'], ...groups],
    [['Channel', 'At the array'], ...channels],
  ];
  return [
    [
      `θ = ${Number(plan.thetaDeg.toFixed(4))}°, φ = ${Number(plan.phiDeg.toFixed(4))}°, ${formatBand(plan.band)}, ${basis}`,
      ...describeFigures(plan.prediction, plan.rf),
      ...plan.warnings,
    ].join('\n'),
    ...(groups.length > 0 ? tables.map(formatColumns) : []),
  ].join('\n\n');
}

export function define(): Command {
  return addPlanFlags(
    new Command('point').description('print the bias and predicted match for one direction; touches no device'),
  )
    .option('--out <file.s1p>', 'also write the predicted reflection as Touchstone')
    .action(async (flags: PlanFlags & { out?: string }) => {
      const offline = await readPlanFlags(flags);
      const { plan, design, calibration } = offline;
      if (flags.out !== undefined) {
        writeAtomically(flags.out, planAsTouchstone(offline));
        printProgress(`Wrote ${flags.out}`);
      }
      modelCautions(design).forEach(printProgress);
      const basis = `design ${design.name}, ${calibration ? `calibration ${calibration}` : 'uncalibrated'}`;
      printResult(flags, plan, () => describePlan(plan, basis));
    });
}
