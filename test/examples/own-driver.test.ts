import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it, onTestFinished } from 'vitest';
import { serveTcda } from '../support/command.js';
import { emulatedBox } from '../support/emulated-box.js';
import { ROOT } from '../support/environment.js';
import { scratchFile } from '../support/scratch.js';

const example = (name) => join(ROOT, 'examples', 'drivers', name);

it('tcda serve scans and parks through the example driver', async () => {
  const { emulator, terminalsV } = await emulatedBox('qdac2', {}, { on: 'tcp' });
  const text = readFileSync(example('own-driver.yaml'), 'utf8');
  const rig = scratchFile('bench.yaml', text.replace('tcp://127.0.0.1:5025', `${emulator.port}, timeoutMs: 10000`));
  const env = { ...process.env, NODE_OPTIONS: `--import ${pathToFileURL(example('own-driver.mjs'))}` };
  const server = await serveTcda(['--rig', rig, '--design', 'wide70-start'], { env });
  onTestFinished(() => server.stop());

  const response = await fetch(`${server.url}/api/v1/scan`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ thetaDeg: 60, phiDeg: 40 }),
  });
  const { channels } = await response.json();
  expect(channels.map(({ volts }) => volts)).toEqual([2 * terminalsV.get(1), 2 * terminalsV.get(2)]);
  expect(terminalsV.get(2)).toBeGreaterThan(0);
  expect([(await server.stop()).code, terminalsV.get(1), terminalsV.get(2)]).toEqual([0, 0, 0]);
});
