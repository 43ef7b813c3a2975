import { Command, Option } from 'commander';
import { powerOption } from '../options/quantity.js';
import { type ScanFlags, scanOnServer, scanOwnStation } from '../session/scan-run.js';
import { addStationFlags } from '../session/station-session.js';

export function define(): Command {
  const url = new Option('--url <address>', 'run it on this "tcda serve"; a token is read from TCDA_TOKEN');
  const run = addStationFlags(new Command('run'))
    .description('check a scan program whole, then run it')
    .argument('<file>', 'a program (YAML or JSON) or a track (CSV, or from Gpredict, STK or Horizons)')
    .addOption(powerOption())
    .addOption(url.conflicts(['rig', 'emulate', 'design', 'power', 'dataDir', 'trace']))
    .option('--takeover', 'with --url, take control from whoever holds it')
    .option('--check', 'only check it; nothing moves')
    .option('--interactive', 'take pause, resume and abort from standard input')
    .option('--fail-on-late', 'exit 1 if any point is late or skipped')
    .addHelpText('after', '\nWithout --url, the array parks when the program ends, even with "atEnd: hold".')
    .action((file: string, flags: ScanFlags) =>
      flags.url === undefined ? scanOwnStation(file, flags) : scanOnServer(file, flags.url, flags),
    );
  return new Command('scan').description('run scan programs: raster, conical, spiral or a timed track').addCommand(run);
}
