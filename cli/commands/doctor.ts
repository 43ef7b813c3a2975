import { Command } from 'commander';
import { type Diagnosis, diagnoseRig } from '../../controller/doctor/doctor.js';
import { traceTo } from '../../hal/link/trace.js';
import { formatColumns, printProgress, printResult } from '../output.js';
import { readRigFlags } from '../rig-options.js';
import { addStationFlags, type StationFlags } from '../station-session.js';

function describe({ ok, findings }: Diagnosis): string {
  const rows = findings.flatMap(({ subject, level, message, advice }) => [
    [level === 'fail' ? 'FAIL' : level, subject, message],
    ...(advice ? [['', '', advice]] : []),
  ]);
  return `${formatColumns(rows)}\n\n${ok ? 'No check failed.' : 'The rig is not ready.'} No set command was sent.`;
}

export function define(): Command {
  return addStationFlags(new Command('doctor'))
    .description("check a rig's instruments without setting an output")
    .action(async (flags: StationFlags) => {
      const { rig, dataDir } = await readRigFlags(flags);
      const trace = flags.trace ? (name: string) => traceTo(printProgress, name) : undefined;
      const diagnosis = await diagnoseRig(rig, { dataDir, trace });
      printResult(flags, diagnosis, describe);
      if (!diagnosis.ok) process.exitCode = 1;
    });
}
