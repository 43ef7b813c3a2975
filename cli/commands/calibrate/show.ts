import { Command } from 'commander';
import { findCalibration } from '../../../controller/calibration/catalogue.js';
import { describeCalibration } from '../../calibration-text.js';
import { printResult } from '../../output.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../rig-options.js';

export function define(): Command {
  return addRigFlags(new Command('show').description("show a calibration's values, uncertainty and residuals"))
    .argument('[name]', 'default: the active one')
    .action(async (name: string | undefined, flags: RigFlags) => {
      printResult(flags, findCalibration(await readRigFlags(flags), name), describeCalibration);
    });
}
