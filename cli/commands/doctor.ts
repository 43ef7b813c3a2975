import { setTimeout as sleep } from 'node:timers/promises';
import { Command } from 'commander';
import type { Rig } from '../../controller/config/rig/rig.js';
import { openingCaution } from '../../controller/config/rig/rig.js';
import { type Diagnosis, diagnoseRig } from '../../controller/procedures/doctor/doctor.js';
import { traceTo } from '../../hal/link/trace.js';
import { powerOption } from '../options/quantity.js';
import { readRigFlags } from '../options/rig.js';
import { addStationFlags, type StationFlags } from '../session/station-session.js';
import { formatColumns, printProgress, printResult } from '../terminal/output.js';

const TIME_TO_CANCEL_S = 5;

/** Says what opening the ports may do, and gives a person at a terminal the time to think again. */
async function warnBeforeOpening({ sources }: Rig): Promise<void> {
  const cautions = sources.map(openingCaution).filter((caution) => caution !== undefined);
  for (const caution of cautions) printProgress(caution);
  if (cautions.length === 0 || !process.stdin.isTTY || !process.stderr.isTTY) return;
  printProgress(`No port is open yet. Press Ctrl+C within ${TIME_TO_CANCEL_S} s to leave it so.`);
  await sleep(TIME_TO_CANCEL_S * 1000);
}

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
    .addOption(powerOption())
    .action(async (flags: StationFlags) => {
      const { rig, dataDir } = await readRigFlags(flags);
      await warnBeforeOpening(rig);
      const trace = flags.trace ? (name: string) => traceTo(printProgress, name) : undefined;
      const diagnosis = await diagnoseRig(rig, { dataDir, trace });
      printResult(flags, diagnosis, describe);
      if (!diagnosis.ok) process.exitCode = 1;
    });
}
