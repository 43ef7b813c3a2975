import { expect, it } from 'vitest';
import { runTcda } from '../support/command.js';
import { emulatedBox } from '../support/emulated-box.js';
import { scratchFile } from '../support/scratch.js';

it('tcda doctor says that opening a Due may zero it, before the first byte', async () => {
  const { emulator } = await emulatedBox('opendacs', { model: 'ad5780' }, { on: 'tcp' });
  const sources = [{ name: 'dac', driver: 'opendacs', port: emulator.port, timeoutMs: 10_000 }];
  const channels = ['layer', 'coupling'].map((group, output) => ({
    name: group,
    group,
    source: 'dac',
    output,
    amplifierGain: 2,
  }));
  const rig = scratchFile(
    'bench.json',
    JSON.stringify({ formatVersion: 1, design: 'wide70-start', sources, channels }),
  );
  const { code, stderr } = await runTcda(['doctor', '--rig', rig, '--trace']);
  expect(stderr).toMatch(/^Opening tcp:.* sets every output to 0 V at once[^>]*> \*IDN/);
  expect(code).toBe(0);
});
