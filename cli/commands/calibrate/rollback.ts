import { Command } from 'commander';
import { rollBackCalibration } from '../../../controller/calibration/catalogue.js';
import { describeSwitch } from '../../calibration-text.js';
import { printResult } from '../../output.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../rig-options.js';

export function define(): Command {
  const command = new Command('rollback').description('return to the calibration before the active one, or to none');
  return addRigFlags(command).action(async (flags: RigFlags) => {
    printResult(flags, rollBackCalibration(await readRigFlags(flags)), describeSwitch);
  });
}
