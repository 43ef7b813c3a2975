import { Command } from 'commander';
import { calibrate, checkCalibration } from '../../../controller/procedures/calibration/calibrate.js';
import { traceTo } from '../../../hal/link/trace.js';
import { addFitFlags, type FitFlags, fitOptions } from '../../options/calibration.js';
import { powerOption } from '../../options/quantity.js';
import { readRigFlags } from '../../options/rig.js';
import { addStationFlags, type StationFlags, withStation } from '../../session/station-session.js';
import { printProgress, printResult } from '../../terminal/output.js';
import { describeCalibration } from '../../text/calibration.js';

async function run(flags: StationFlags & FitFlags & { band?: string; restart?: boolean }): Promise<void> {
  const bench = await readRigFlags(flags);
  const trace = flags.trace ? traceTo(printProgress, 'analyser') : undefined;
  const options = { ...fitOptions(flags, 'calibrate'), band: flags.band, restart: flags.restart, trace };
  checkCalibration(bench, options);
  const record = await withStation({ ...bench, command: 'calibrate', trace: flags.trace }, (station, signal) => {
    signal.addEventListener('abort', () => printProgress('The sweeps so far are saved; the same command goes on.'));
    return calibrate(station, { ...options, signal });
  });
  printResult(flags, record, describeCalibration);
}

export function define(): Command {
  const command = new Command('run').description('sweep bias at broadside, fit, and put the result in force');
  return addFitFlags(addStationFlags(command))
    .option('--band <low:high>', "sweep this part of the design's band, such as 1GHz:2.7GHz")
    .addOption(powerOption())
    .option('--restart', 'drop the sweeps of an interrupted run (default: go on from them)')
    .action(run);
}
