import { Command } from 'commander';
import { useCalibration } from '../../../controller/procedures/calibration/catalogue.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../options/rig.js';
import { printResult } from '../../terminal/output.js';
import { describeCalibrationChange } from '../../text/calibration.js';

export function define(): Command {
  return addRigFlags(new Command('use').description('make a stored calibration the active one'))
    .argument('<name>', 'as "tcda calibrate list" gives it')
    .action(async (name: string, flags: RigFlags) => {
      printResult(flags, useCalibration(await readRigFlags(flags), name), describeCalibrationChange);
    });
}
