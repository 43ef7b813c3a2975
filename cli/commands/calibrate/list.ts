import { Command } from 'commander';
import { type CalibrationList, listCalibrations } from '../../../controller/procedures/calibration/catalogue.js';
import { percent } from '../../../sim/calibration/verdict.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../options/rig.js';
import { formatColumns, printProgress, printResult } from '../../terminal/output.js';

function describe({ active, calibrations }: CalibrationList): string {
  if (calibrations.length === 0) return 'This rig has no calibration. Run "tcda calibrate".';
  const rows = calibrations.map(({ name, createdAt, misfit, worstVswr, simulated, fitsRig }) => [
    name,
    createdAt,
    simulated ? 'simulated' : 'measured',
    percent(misfit),
    worstVswr.toFixed(2),
    name === active ? 'active' : fitsRig ? '' : 'for another design, wiring, array or instruments',
  ]);
  return formatColumns([['Name', 'Made', 'Sweeps', 'Misfit', 'Predicted VSWR', ''], ...rows]);
}

export function define(): Command {
  return addRigFlags(new Command('list').description("list a rig's calibrations")).action(async (flags: RigFlags) => {
    const list = listCalibrations(await readRigFlags(flags));
    list.problems.forEach(printProgress);
    printResult(flags, list, describe);
  });
}
