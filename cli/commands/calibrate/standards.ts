import { Command } from 'commander';
import { standardsPath, takeStandards } from '../../../controller/station/analyser/standards.js';
import { traceTo } from '../../../hal/link/trace.js';
import { formatBand, parseBand } from '../../../sim/scan/band.js';
import { readRigFlags } from '../../options/rig.js';
import { addStationFlags, type StationFlags } from '../../session/station-session.js';
import { printProgress, printResult } from '../../terminal/output.js';
import { promptAtTerminal } from '../../terminal/prompt.js';

async function take(flags: StationFlags & { band?: string }): Promise<void> {
  const bench = await readRigFlags(flags);
  const options = {
    band: flags.band === undefined ? undefined : parseBand(flags.band),
    trace: flags.trace ? traceTo(printProgress, 'analyser') : undefined,
  };
  const { analyser, band, takenAt } = await takeStandards(
    bench,
    (name) => promptAtTerminal(`Put the ${name} on the end of the analyser's cable`),
    options,
  );
  const result = { analyser, band, takenAt, file: standardsPath(bench.dataDir, bench.rig) };
  printResult(
    flags,
    result,
    () => `Stored the standards of ${analyser}, ${formatBand(band)}. Connect the array again.`,
  );
}

export function define(): Command {
  const command = new Command('standards').description('take the open, short and load for a LiteVNA or NanoVNA V2');
  return addStationFlags(command)
    .option('--band <low:high>', "default: as much of the design's band as the analyser reaches")
    .action(take);
}
