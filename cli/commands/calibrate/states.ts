import { join } from 'node:path';
import { Command } from 'commander';
import { writeBiasStates } from '../../../controller/procedures/calibration/by-files.js';
import { type StateList, TABLE_FILE } from '../../../controller/procedures/calibration/state-list.js';
import { formatBand } from '../../../sim/scan/band.js';
import { addRigFlags, type RigFlags, readRigFlags } from '../../options/rig.js';
import { printResult } from '../../terminal/output.js';

function describe({ states, band, points }: StateList, folder: string): string {
  return [
    `${join(folder, TABLE_FILE)} lists the volts of ${states.length} bias states. "tcda calibrate step" sets each in turn.`,
    `At each, take a fresh sweep of ${formatBand(band)}, about ${points} points, at broadside.`,
    `Save them in that folder as ${states[0].name}.s1p to ${states.at(-1)?.name}.s1p, then run "tcda calibrate files".`,
    'Keep to their order: the bias rises in stages, and "step" checks the bias chains before each.',
    'If you set the volts yourself, run "tcda calibrate files" after the first four sweeps and whenever it says to.',
  ].join('\n');
}

export function define(): Command {
  return addRigFlags(new Command('states').description('for any other analyser: list the bias for each sweep'))
    .argument('<folder>', 'a new or empty folder')
    .option('--band <low:high>', "sweep this part of the design's band")
    .action(async (folder: string, flags: RigFlags & { band?: string }) => {
      const list = writeBiasStates(await readRigFlags(flags), folder, flags.band);
      printResult(flags, list, () => describe(list, folder));
    });
}
