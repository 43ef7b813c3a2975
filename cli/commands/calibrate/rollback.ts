import { Command } from 'commander';
import { rollBackCalibration } from '../../../controller/procedures/calibration/catalogue.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../options/rig.js';
import { printResult } from '../../terminal/output.js';
import { describeCalibrationChange } from '../../text/calibration.js';

export function define(): Command {
  const command = new Command('rollback').description('return to the calibration before the active one, or to none');
  return addRigFlags(command).action(async (flags: RigFlags) => {
    printResult(flags, rollBackCalibration(await readRigFlags(flags)), describeCalibrationChange);
  });
}
