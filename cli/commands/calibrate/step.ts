import { Command } from 'commander';
import { holdStates, statesToTake } from '../../../controller/procedures/calibration/by-files.js';
import { MAX_SWEEPS } from '../../../sim/calibration/states.js';
import { misfitOption } from '../../options/calibration.js';
import { countOption } from '../../options/quantity.js';
import { readRigFlags } from '../../options/rig.js';
import { addStationFlags, type StationFlags, withStation } from '../../session/station-session.js';
import { printProgress, printResult } from '../../terminal/output.js';
import { promptAtTerminal } from '../../terminal/prompt.js';

const COMMAND = 'calibrate step';

async function step(folder: string, flags: StationFlags & { from?: number; maxMisfit?: number }): Promise<void> {
  const bench = await readRigFlags(flags);
  const states = statesToTake(bench, folder, flags.from);
  await withStation({ ...bench, command: COMMAND, trace: flags.trace }, (station, signal) =>
    holdStates(
      station,
      states,
      ({ name }, held) => promptAtTerminal(`Take a fresh sweep and save it as ${name}.s1p`, held),
      {
        by: COMMAND,
        signal,
        folder,
        maxMisfit: flags.maxMisfit,
        onUnchecked: printProgress,
      },
    ),
  );
  const next = `With every sweep in ${folder}, run "tcda calibrate files".`;
  printResult(flags, { held: states.map(({ name }) => name) }, ({ held }) => `Held ${held.length} states. ${next}`);
}

export function define(): Command {
  const command = new Command('step').description('for any other analyser: set each listed bias, and wait for Enter');
  return addStationFlags(command)
    .argument('<folder>', 'as "tcda calibrate states" wrote it; states that have a sweep there are skipped')
    .option('--from <number>', 'start at this state', countOption('--from', 1, MAX_SWEEPS))
    .addOption(misfitOption())
    .action(step);
}
