// The built command against Stahl boxes that share no code with the emulators.
import { once } from 'node:events';
import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { runTcda, serveTcda } from '../support/command.js';
import { ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

/** A unipolar 400 V box of two outputs. */
function stahlBox(id: string) {
  const box = {
    volts: [Number.NaN, 0, 0],
    sets: [] as number[][],
    unreadable: 0,
    answer(line: string) {
      if (line === 'IDN') return `${id} 400 02 u`;
      const [, word, output, fraction] = new RegExp(`^${id} (LOCK|Q|CH)(\\d\\d)? ?(.*)$`).exec(line) ?? [];
      if (word === 'LOCK') return '\x10\x10\x10\x10';
      if (word === 'Q') return +output === box.unreadable ? '#####' : `+${box.volts[+output].toFixed(3)} V`;
      if (!word) return 'ERROR01';
      box.volts[+output] = 400 * +fraction;
      box.sets.push([+output, box.volts[+output]]);
      return '\x06';
    },
  };
  return box;
}

/** Two ports, with `plugged` saying which box is on each. */
async function bench(extra = '') {
  const [hv, lv] = [stahlBox('HV001'), stahlBox('HV002')];
  const plugged = [hv, lv];
  const ports = [];
  for (const place of [0, 1]) {
    const server = createServer((socket) => {
      let text = '';
      socket.on('error', () => {}).setNoDelay();
      socket.on('data', (bytes) => {
        const lines = (text + bytes.toString('latin1')).split('\r');
        text = lines.pop();
        for (const line of lines) socket.write(`${plugged[place].answer(line)}\r`, 'latin1');
      });
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    ports.push(`tcp://127.0.0.1:${server.address().port}`);
  }
  const dataDir = scratchDir();
  const flags = ['--rig', join(dataDir, 'rig.yaml'), '--data-dir', dataDir];
  const writeRig = (hvKeys = '') =>
    writeFileSync(
      flags[1],
      `formatVersion: 1
sources:
  - { name: hv, driver: stahl, port: "${ports[0]}", timeoutMs: 20000 ${hvKeys} }
  - { name: lv, driver: stahl, port: "${ports[1]}", timeoutMs: 20000 }
channels:
  - { name: layer-1, group: layer, source: hv, output: 1, diodesInBiasChain: 24 }
  - { name: layer-2, group: layer, source: hv, output: 2, diodesInBiasChain: 24 }
  - { name: tips, group: coupling, source: lv, output: 1 }
${extra}`,
    );
  writeRig();
  const serve = async () => {
    const server = await serveTcda(flags);
    onTestFinished(() => void server.child.kill('SIGKILL'));
    const post = (path, body = {}) =>
      fetch(`${server.url}/api/v1/${path}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });
    const state = async () => (await fetch(`${server.url}/api/v1/state`)).json();
    return { ...server, post, state, scan: () => post('scan', { thetaDeg: 0, phiDeg: 0 }) };
  };
  const park = (...more) => runTcda(['park', ...flags, ...more]);
  return { hv, lv, plugged, dataDir, writeRig, serve, park };
}

const PATIENTLY = { timeout: 30_000 };

it('refuses boxes that were swapped between two runs, and takes a new box once the rig names it', async () => {
  const { hv, lv, plugged, serve, park, writeRig } = await bench();
  await (await serve()).stop('SIGKILL');
  plugged.reverse();
  [hv.sets, lv.sets] = [[], []];
  const second = await serve();
  expect((await second.scan()).status).toBe(409);
  expect((await second.state()).fault.message).toContain('the two seem to be swapped');
  await second.stop();
  expect([hv.sets, lv.sets]).toEqual([[], []]);

  plugged.splice(0, 2, stahlBox('HV003'), lv);
  expect(await park()).toMatchObject({ code: 1, stdout: expect.stringContaining('give the new one\'s "identity"') });
  writeRig(', identity: HV003');
  expect(await park()).toMatchObject({ code: 0 });
});

it('remembers boxes from a version 1 file', async () => {
  const { dataDir, park } = await bench();
  await park();
  const [file] = readdirSync(join(dataDir, 'benches'));
  cpSync(join(ROOT, 'test/fixtures/formats/v1/bench.json'), join(dataDir, 'benches', file));
  expect((await park()).stdout).toContain('Source "hv" was "HV002 400 02 u"');
});

it('parks with one output unreadable, on a stop and on SIGTERM, and says which line may be live', async () => {
  const { hv, lv, serve } = await bench('timing: { heartbeatMs: 600000 }');
  for (const act of ['stop', 'SIGTERM']) {
    hv.unreadable = 0;
    const server = await serve();
    await server.scan();
    expect(hv.volts[2]).toBeGreaterThan(100);
    hv.unreadable = 1;
    if (act === 'stop') {
      await server.post('stop');
      await vi.waitFor(async () => {
        const { fault, liveChannels } = await server.state();
        expect([fault?.code, liveChannels.map(({ name }) => name)]).toEqual(['garbled', ['layer-1']]);
      }, PATIENTLY);
      expect((await fetch(`${server.url}/health`)).status).toBe(503);
    }
    const { code, stderr } = await server.stop();
    expect([code, hv.volts[1], hv.volts[2], lv.volts[1]]).toEqual([1, 0, 0, 0]);
    expect(stderr).toMatch(/may be live: layer-1 on hv \(last known [\d.]+ V\)\./);
  }
});

it('tcda park ramps down what a killed run left, even with a damaged data folder', async () => {
  const { hv, dataDir, serve, park } = await bench();
  const server = await serve();
  await server.scan();
  await server.stop('SIGKILL');
  for (const file of readdirSync(join(dataDir, 'benches'))) writeFileSync(join(dataDir, 'benches', file), '{');
  const leftV = hv.volts[1];
  hv.sets = [];
  const { code, stdout } = await park('--json');
  expect([code, JSON.parse(stdout)]).toEqual([0, { ok: true, liveChannels: [], faults: [] }]);
  const levels = hv.sets.filter(([output]) => output === 1).map(([, volts]) => volts);
  expect([levels.length, levels.at(-1)]).toEqual([Math.ceil(leftV / 24 - 1e-4), 0]);
});

it('tcda park will not report on a bench that was not named', async () => {
  expect(await runTcda(['park'])).toMatchObject({ code: 2, stderr: expect.stringContaining('--rig FILE') });
});

it('keepStop keeps a stop across restarts, until a reset', async () => {
  const { serve, park } = await bench('keepStop: true');
  const afterRestart = async (act = (_server) => {}) => {
    const server = await serve();
    const { status } = await server.scan();
    await act(server);
    await server.stop('SIGKILL');
    return status;
  };
  const stop = (server) => server.post('stop');
  expect(await afterRestart(stop)).toBe(200);
  await park();
  expect(await afterRestart((server) => server.post('reset').then(server.scan))).toBe(409);
  expect(await afterRestart(stop)).toBe(200);
  await park('--reset');
  expect(await afterRestart()).toBe(200);
});

it('a data folder that cannot be written keeps nothing from being driven or stopped', async () => {
  const { hv, dataDir, serve } = await bench('keepStop: true');
  writeFileSync(join(dataDir, 'benches'), 'not a folder');
  const server = await serve();
  expect([(await server.scan()).status, (await server.post('stop')).status]).toEqual([200, 200]);
  await server.waitFor(/The stop will not outlast a restart/);
  await vi.waitFor(() => expect(hv.volts[1]).toBe(0), PATIENTLY);
});
