import { Command } from 'commander';
import { checkLines } from '../../controller/procedures/line-check/check-lines.js';
import { describeLine, describeStep, summariseLines } from '../../controller/procedures/line-check/record.js';
import { type LineStep, lineSteps } from '../../controller/procedures/line-check/steps.js';
import { judgeAnswer, type LineVerdict } from '../../controller/procedures/line-check/verdict.js';
import { InputError } from '../../sim/base/input-error.js';
import { readRigFlags } from '../options/rig.js';
import { addStationFlags, type StationFlags, withStation } from '../session/station-session.js';
import { printProgress, printResult } from '../terminal/output.js';
import { readTypedLine } from '../terminal/prompt.js';

const COMMAND = 'check-lines';
const HOW = `Meter each line where it meets the array, and see that its neighbours stay parked.
Type the reading, or yes, no or skip, and any note after a ";". Ctrl+C parks and ends the check.`;

async function ask(step: LineStep, signal: AbortSignal): Promise<LineVerdict> {
  printProgress(describeStep(step));
  for (;;) {
    const answer = await readTypedLine(signal);
    if (answer === undefined) throw new InputError('Standard input ended.');
    try {
      return judgeAnswer(step, answer);
    } catch (error) {
      // A script's next line is meant for the next channel.
      if (!(error instanceof InputError && process.stdin.isTTY)) throw error;
      printProgress(error.message);
    }
  }
}

async function check(channels: string[], flags: StationFlags & { step?: string; out?: string }): Promise<void> {
  const bench = await readRigFlags(flags);
  const request = { channels, stepV: flags.step };
  // Before any port is opened; and again below, with the calibration's limits.
  lineSteps({ rig: bench.rig, design: bench.rig.design }, request);
  await withStation({ ...bench, command: COMMAND, trace: flags.trace }, async (station, signal) => {
    printProgress(HOW);
    const result = await checkLines(station, lineSteps(station, request), {
      ask,
      onLine: (line) => printProgress(describeLine(line)),
      file: flags.out,
      by: COMMAND,
      signal,
    });
    printResult(flags, result, () => `${summariseLines(result)}\nThe record is in ${result.file}`);
    if (!result.passed) process.exitCode = 1;
  });
}

export function define(): Command {
  return addStationFlags(new Command(COMMAND))
    .description('move one bias line at a time by a small step, and record what your meter shows')
    .argument('[channels...]', 'the channels to check (default: all)')
    .option('--step <volts>', 'from the safe bias, at the array: 0.1 V to 5 V (default: 1 V)')
    .option('--out <file>', 'where the record goes, as CSV (default: under line-checks in the data folder)')
    .addHelpText(
      'after',
      '\nDisconnect the array first: a line that is wired in reverse would forward-bias its diodes.',
    )
    .action(check);
}
