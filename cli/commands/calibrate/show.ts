import { Command } from 'commander';
import { findCalibration } from '../../../controller/procedures/calibration/catalogue.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../options/rig.js';
import { printResult } from '../../terminal/output.js';
import { describeCalibration } from '../../text/calibration.js';

export function define(): Command {
  return addRigFlags(new Command('show').description("show a calibration's values, uncertainty and residuals"))
    .argument('[name]', 'default: the active one')
    .action(async (name: string | undefined, flags: RigFlags) => {
      printResult(flags, findCalibration(await readRigFlags(flags), name), describeCalibration);
    });
}
