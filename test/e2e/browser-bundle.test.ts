import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import { build } from 'vite';
import { expect, it, onTestFinished } from 'vitest';
import WebSocket from 'ws';
import { loadDesign } from '../../controller/config/design/load.js';
import { tune } from '../../sim/tuning/tune.js';
import { serveTcda } from '../support/command.js';
import { ROOT } from '../support/environment.js';

/** Bundles a sub-path for a browser, and runs it with the language's own globals and `globals`, but none of Node's. */
async function inBrowser(name: string, globals = {}) {
  const refuseNode = { name: 'refuse-node', enforce: 'pre', resolveId: (id) => void expect(id).not.toMatch(/^node:/) };
  const lib = { entry: join(ROOT, 'library', `${name}.ts`), formats: ['iife'], name: 'bundle' };
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    plugins: [refuseNode],
    build: { lib, write: false, minify: false },
  });
  return runInNewContext(`${output[0].code}; bundle`, { TextDecoder, TextEncoder, ...globals });
}

it('/sim tunes a design and reads a Touchstone file in a browser', async () => {
  const sim = await inBrowser('sim');
  const design = loadDesign('wide70');
  const direction = { thetaDeg: 60, phiDeg: 40 };
  expect(JSON.stringify(sim.tune(design, direction, design.band))).toBe(
    JSON.stringify(tune(design, direction, design.band)),
  );
  expect(JSON.stringify(sim.parseTouchstone('# GHz S RI R 50\n2.5 0.1 0.2\n', 'a.s1p'))).toContain('2500000000');
});

it('/client steers a server and follows its permit in a browser', async () => {
  const timers = { setTimeout, clearTimeout, performance };
  const client = await inBrowser('client', { fetch, URL, URLSearchParams, AbortSignal, WebSocket, ...timers });
  const server = await serveTcda();
  onTestFinished(() => server.stop());
  const api = new client.ApiClient({ url: server.url, name: 'page' });
  const permits = [];
  const stream = new client.StreamClient(api, { onPermit: (permit) => permits.push(permit) });
  onTestFinished(() => stream.close());

  expect(await stream.connect()).toBe('live');
  expect(await stream.send({ type: 'scan', thetaDeg: 30, phiDeg: 0 })).toMatchObject({ thetaDeg: 30 });
  await expect.poll(() => stream.transmitPermit, { timeout: 20_000 }).toBe(true);
  expect(await api.call('GET state')).toMatchObject({ state: 'holding' });
  await expect(api.call('POST scan', { thetaDeg: 89, phiDeg: 0 })).rejects.toMatchObject({
    code: 'out_of_range',
    status: 400,
  });

  stream.close();
  expect(permits.slice(-2)).toEqual([true, false]);
  await expect(stream.send({ type: 'park' })).rejects.toMatchObject({ code: 'unreachable' });
});
