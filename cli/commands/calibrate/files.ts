import { Command } from 'commander';
import { calibrateFromFiles } from '../../../controller/calibration/by-files.js';
import { addFitFlags, type FitFlags, fitOptions } from '../../calibration-options.js';
import { describeCalibration } from '../../calibration-text.js';
import { printResult } from '../../output.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../rig-options.js';

export function define(): Command {
  const command = new Command('files').description('for any other analyser: fit a folder of Touchstone files');
  return addFitFlags(addRigFlags(command))
    .argument('<folder>', 'as "tcda calibrate states" wrote it, with a sweep for each state')
    .action(async (folder: string, flags: RigFlags & FitFlags) => {
      const record = await calibrateFromFiles(await readRigFlags(flags), folder, fitOptions(flags, 'calibrate files'));
      printResult(flags, record, describeCalibration);
    });
}
