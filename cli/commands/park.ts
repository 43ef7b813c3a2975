import { Command } from 'commander';
import { describePark, parkRig } from '../../controller/park-rig.js';
import { closeBeforeExit } from '../../controller/shutdown.js';
import { traceTo } from '../../hal/link/trace.js';
import { InputError } from '../../sim/input-error.js';
import { printProgress, printResult } from '../output.js';
import { readRigFlags } from '../rig-options.js';
import { addStationFlags, type StationFlags } from '../station-session.js';

async function park(flags: StationFlags & { reset?: boolean }): Promise<void> {
  // The default rig is simulated, and "parked" said of that would mislead someone at a live bench.
  if (flags.rig === undefined) throw new InputError('Name the bench to park: tcda park --rig FILE');
  const trace = flags.trace ? (name: string) => traceTo(printProgress, name) : undefined;
  const bench = await readRigFlags(flags);
  const parking = parkRig({ ...bench, reset: flags.reset, trace, onNotice: printProgress }).then((result) => {
    printResult(flags, result, describePark);
    if (!result.ok) process.exitCode = 1;
  });
  await parking.finally(closeBeforeExit(() => parking, { report: printProgress }));
}

export function define(): Command {
  return addStationFlags(new Command('park'))
    .description("take a rig's outputs to their safe bias, with no server")
    .option('--reset', 'also clear a stop that the rig has kept')
    .action(park);
}
