import { Command } from 'commander';
import { calibrateFromFiles } from '../../../controller/procedures/calibration/by-files.js';
import { addFitFlags, type FitFlags, fitOptions } from '../../options/calibration.js';
import { powerOption } from '../../options/quantity.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../options/rig.js';
import { printResult } from '../../terminal/output.js';
import { describeCalibration } from '../../text/calibration.js';

export function define(): Command {
  const command = new Command('files').description('for any other analyser: fit a folder of Touchstone files');
  return addFitFlags(addRigFlags(command))
    .argument('<folder>', 'as "tcda calibrate states" wrote it, with a sweep for each state')
    .addOption(powerOption())
    .action(async (folder: string, flags: RigFlags & FitFlags) => {
      const record = await calibrateFromFiles(await readRigFlags(flags), folder, fitOptions(flags, 'calibrate files'));
      printResult(flags, record, describeCalibration);
    });
}
