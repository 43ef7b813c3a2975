import { Command } from 'commander';
import { resolveDataDir } from '../../controller/config/host/package-path.js';
import { type HilFlags, prepareHil } from '../../controller/procedures/hil/prepare.js';
import type { HilResult } from '../../controller/procedures/hil/result.js';
import { runHil } from '../../controller/procedures/hil/run.js';
import { traceTo } from '../../hal/link/trace.js';
import { type StationFlags, withStation } from '../session/station-session.js';
import { printProgress, printResult } from '../terminal/output.js';

function describe({ passed, name, summary, backend, steps, files }: HilResult): string {
  return [
    ...steps.flatMap((step) => step.failures.map((failure) => `${step.name}: ${failure}`)),
    `${passed ? 'PASSED' : 'FAILED'} ${name} (${backend}): ${summary}`,
    `Report: ${files.report}`,
    `JUnit:  ${files.junit}`,
  ].join('\n');
}

async function run(path: string, flags: StationFlags & HilFlags): Promise<void> {
  const { plan, rig, outDir } = await prepareHil(path, flags);
  const session = {
    command: 'hil run',
    rig,
    dataDir: resolveDataDir(flags.dataDir),
    trace: flags.trace,
    evenIfFaulted: true,
  };
  const result = await withStation(session, (station, signal) =>
    runHil(station, plan, {
      outDir,
      signal,
      trace: flags.trace ? traceTo(printProgress, 'analyser') : undefined,
      onProgress: ({ done, total, message }) =>
        printProgress(`${String(done).padStart(String(total).length)}/${total} ${message}`),
    }),
  );
  printResult(flags, result, describe);
  if (!result.passed) process.exitCode = 1;
}

export function define(): Command {
  const hil = new Command('hil').description('hardware-in-the-loop tests');
  hil
    .command('run')
    .description('run a test plan and write its reports; exit 1 if it fails')
    .argument('<plan>', 'a YAML test plan, or "example" for the bundled one')
    .option('--rig <file>', "in place of the plan's rig (default: the simulated 8×8 array)")
    .option('--design <name|file>', "in place of the rig's design")
    .option('--out <dir>', 'where the reports go (default: a new folder under hil-results)')
    .option('--inject <channel:fault...>', 'break the simulated array for the whole run, such as layer:dead-channel')
    .option('--data-dir <dir>', 'where tables, calibrations and run logs are kept (default: ~/.tcda)')
    .option('--trace', 'log every byte on the wire to standard error')
    .action(run);
  return hil;
}
