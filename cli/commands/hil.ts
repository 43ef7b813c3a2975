import { Command, Option } from 'commander';
import { compareHil, parseTolerances } from '../../controller/procedures/hil/compare.js';
import { readHilResults } from '../../controller/procedures/hil/results-file.js';
import { powerOption } from '../options/quantity.js';
import { EMULATE_FLAG } from '../options/rig.js';
import { type HilRunFlags, testOnServer, testOwnStation } from '../session/hil-run.js';
import { type OutputOptions, printResult } from '../terminal/output.js';
import { describeComparison } from '../text/hil.js';

function compare(before: string, after: string, flags: OutputOptions & { limit?: string[] }): void {
  const tolerances = parseTolerances(flags.limit ?? []);
  const comparison = compareHil(readHilResults(before), readHilResults(after), tolerances);
  printResult(flags, comparison, describeComparison);
  if (!comparison.passed) process.exitCode = 1;
}

export function define(): Command {
  const hil = new Command('hil').description('hardware-in-the-loop tests');
  const url = new Option('--url <address>', 'run it on this "tcda serve"; a token is read from TCDA_TOKEN');
  hil
    .command('run')
    .description('run a test plan and write its reports; exit 1 if it fails')
    .argument('<plan>', 'a YAML test plan, or "example" for the bundled one')
    .option('--rig <file>', "in place of the plan's rig (default: the simulated 8×8 array)")
    .option(...EMULATE_FLAG)
    .option('--design <name|file>', "in place of the rig's design")
    .option('--out <dir>', 'where the reports go (default: a new folder under hil-results)')
    .option('--inject <channel:fault...>', 'break the simulated array for the whole run, such as layer:dead-channel')
    .option('--data-dir <dir>', 'where tables, calibrations and run logs are kept (default: ~/.tcda)')
    .option('--trace', 'log every byte on the wire to standard error')
    .addOption(powerOption())
    .addOption(url.conflicts(['rig', 'emulate', 'design', 'power', 'inject', 'dataDir', 'trace']))
    .option('--takeover', 'with --url, take control from whoever holds it')
    .action((path: string, flags: HilRunFlags) =>
      flags.url === undefined ? testOwnStation(path, flags) : testOnServer(path, flags.url, flags),
    );
  hil
    .command('compare')
    .description('show what changed between two runs; exit 1 if the second is worse')
    .argument('<a>', "the earlier run's folder, or its results.json")
    .argument('<b>', 'the later run')
    .option(
      '--limit <figure=amount>',
      'how much worse a figure may get, such as vswr=0.05; repeat it for others',
      (entry: string, earlier: string[] = []) => [...earlier, entry],
    )
    .action(compare);
  return hil;
}
