import { Command } from 'commander';
import { describePark, parkRig } from '../../controller/procedures/park-rig.js';
import { closeBeforeExit } from '../../controller/station/shutdown.js';
import { traceTo } from '../../hal/link/trace.js';
import { InputError } from '../../sim/base/input-error.js';
import { readRigFlags } from '../options/rig.js';
import { addStationFlags, type StationFlags } from '../session/station-session.js';
import { printProgress, printResult } from '../terminal/output.js';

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
