import { Command } from 'commander';
import { useCalibration } from '../../../controller/calibration/catalogue.js';
import { describeSwitch } from '../../calibration-text.js';
import { printResult } from '../../output.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../rig-options.js';

export function define(): Command {
  return addRigFlags(new Command('use').description('make a stored calibration the active one'))
    .argument('<name>', 'as "tcda calibrate list" gives it')
    .action(async (name: string, flags: RigFlags) => {
      printResult(flags, useCalibration(await readRigFlags(flags), name), describeSwitch);
    });
}
