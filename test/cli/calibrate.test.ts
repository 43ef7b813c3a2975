import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runTcda, startTcda } from '../support/command.js';
import { ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';
import { narrowDesign } from '../support/simulated-bench.js';

function exampleFlags() {
  const dataDir = scratchDir();
  const rig = join(ROOT, 'examples', 'calibration', 'rig.yaml');
  return ['--rig', rig, '--design', narrowDesign(dataDir), '--data-dir', dataDir];
}

it('calibrates the example across a hard kill, then plans with the result and rolls it back', async () => {
  const flags = exampleFlags();
  const killed = startTcda(['calibrate', ...flags]);
  await killed.waitFor(/Swept state-05/);
  await killed.stop('SIGKILL');

  const resumed = await runTcda(['calibrate', '--name', 'monday', '--power', '1mW', ...flags]);
  expect(resumed.stderr).toMatch(/Resuming with \d+ saved sweeps/);
  expect(resumed.stdout).toMatch(/layer +capacitanceScale +1 +0\.\d+ +± 0\.0\d+\n.*simulated, not measured \(LiteVNA/s);
  expect(resumed.code).toBe(0);

  const json = async (...words) => JSON.parse((await runTcda([...words, ...flags, '--json'])).stdout);
  expect((await runTcda(['point', '--theta', '0', '--phi', '0', ...flags])).stdout).toContain('monday');
  expect(await json('calibrate', 'rollback')).toEqual({ from: 'monday', to: null });
  expect(await json('calibrate', 'list')).toMatchObject({ active: null, calibrations: [{ name: 'monday' }] });
});

it('lists bias states, steps through them at each Enter, and exits 2 while sweeps are missing', async () => {
  const [flags, folder] = [exampleFlags(), scratchDir()];
  expect((await runTcda(['calibrate', 'states', folder, ...flags])).stdout).toContain('28 bias states');
  expect(readdirSync(folder)).toEqual(['states.csv', 'states.json']);

  const stepping = startTcda(['calibrate', 'step', folder, '--from', '27', '--json', ...flags]);
  for (const name of ['state-27', 'state-28']) {
    await stepping.waitFor(new RegExp(`${name}.s1p, then press Enter`));
    stepping.child.stdin.write('\n');
  }
  expect(await stepping.finished).toMatchObject({ code: 0, stdout: '{"held":["state-27","state-28"]}\n' });

  const { code, stderr } = await runTcda(['calibrate', 'files', folder, ...flags]);
  expect([code, stderr]).toEqual([2, expect.stringContaining('lacks 28 of its 28 sweeps')]);
});
