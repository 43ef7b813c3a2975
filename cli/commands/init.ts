import { resolve } from 'node:path';
import { Command } from 'commander';
import { type BenchAnswers, interview } from '../../controller/procedures/init/interview.js';
import { TAKES_DEFAULTS } from '../../controller/procedures/init/questions.js';
import { requireRoom, writeWorkingFolder } from '../../controller/procedures/init/working-folder.js';
import { listPorts } from '../../hal/link/ports.js';
import { InputError } from '../../sim/base/input-error.js';
import { formatColumns, type OutputOptions, printResult } from '../terminal/output.js';

async function askAtTerminal(): Promise<BenchAnswers> {
  if (!process.stdin.isTTY) throw new InputError('There is no terminal to ask at. Add --yes to take every default.');
  const { atTerminal } = await import('../terminal/respondent.js');
  const ports = await listPorts().catch(() => []);
  return interview(
    atTerminal,
    ports.filter(({ usbId }) => usbId).map(({ stablePath, path }) => stablePath ?? path),
  );
}

function nextSteps(isReal: boolean): string {
  const steps = isReal
    ? [
        ['tcda hil run plan.yaml --emulate', 'rehearse the test, with no hardware'],
        ['tcda doctor --rig rig.yaml', 'identify the instruments'],
        ['tcda check-lines --rig rig.yaml', 'meter each line, before you connect the array'],
      ]
    : [
        ['tcda serve --rig rig.yaml', 'the console, on emulators'],
        ['tcda hil run plan.yaml', 'the test plan'],
        ['tcda scan run program.yaml --rig rig.yaml', 'the scan program'],
      ];
  return formatColumns(steps.map(([command, meaning]) => ['', command, `# ${meaning}`]));
}

async function init(folder: string, flags: OutputOptions & { yes?: boolean }): Promise<void> {
  requireRoom(folder);
  const bench = flags.yes ? await interview(TAKES_DEFAULTS, []) : await askAtTerminal();
  const files = await writeWorkingFolder(folder, bench);
  const wrote = `Wrote rig.yaml, plan.yaml and program.yaml to ${resolve(folder)}. In that folder, try:`;
  printResult(flags, { folder, files }, () => `${wrote}\n${nextSteps(bench.isReal)}`);
}

export function define(): Command {
  return new Command('init')
    .description('ask about a bench, and write a rig, a test plan and a scan program for it')
    .argument('<dir>', 'a working folder; no file in it is replaced')
    .option('-y, --yes', 'take every default and ask nothing: a bench of emulators')
    .action(init);
}
