import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { caller, eventually, OPERATOR } from '../dashboard/server/served.js';
import { runTcda, serveTcda } from '../support/command.js';
import { findPython, findTool, ROOT } from '../support/environment.js';
import { scratchDir } from '../support/scratch.js';

const [CURL, PYTHON] = [findTool('curl'), findPython()];

async function start(dataDir: string, env = {}) {
  const server = await serveTcda(['--data-dir', dataDir], { env: { ...process.env, ...env } });
  onTestFinished(() => server.stop().then(() => {}));
  return { ...server, call: caller(server.url) };
}

describe('the example client', () => {
  for (const [file, needs, command, expected] of [
    ['steer.sh', 'curl', CURL && ['sh'], /"state":"holding","transmitPermit":true/],
    ['steer.py', 'Python', PYTHON && [PYTHON], /theta 60: VSWR [12]\.\d\d, efficiency 0\.[789]/],
    ['steer.ts', 'tsx', [process.execPath, '--import', 'tsx'], /holding, transmit permit true\ntheta 45, phi 330/],
  ] as const) {
    it.skipIf(!command)(`${file} steers and parks with a token, and fails without (needs ${needs})`, async () => {
      const { url, call } = await start(scratchDir(), { TCDA_OPERATOR_TOKEN: OPERATOR.secret });
      const run = (env: object) =>
        promisify(execFile)(command[0], [...command.slice(1), join(ROOT, 'examples', 'clients', file), url], {
          cwd: ROOT,
          env: { PATH: process.env.PATH, ...env },
        });
      await expect(run({})).rejects.toThrow(/401|token_needed/);
      expect((await run({ TCDA_TOKEN: OPERATOR.secret })).stdout).toMatch(expected);
      expect((await call('GET state', undefined, { authorization: `Bearer ${OPERATOR.secret}` })).body.state).toBe(
        'parked',
      );
    });
  }
});

it('keeps its run log through a hard kill, for `tcda log` and for the next server', async () => {
  const dataDir = scratchDir();
  const first = await start(dataDir);
  const { channels } = (await first.call('POST scan', { thetaDeg: 60, phiDeg: 40 }, { 'x-tcda-client': 'ada' })).body;
  const [{ id }] = (await first.call('GET runs')).body.runs;
  await eventually(async () => expect((await first.call(`GET runs/${id}/csv`)).text).toContain(',ada,ok,'));
  await first.stop('SIGKILL');

  const rows = parse((await runTcda(['log', 'export', '--data-dir', dataDir])).stdout, { columns: true });
  expect(rows.at(-1)).toMatchObject({ event: 'scan', by: 'ada', outcome: 'ok', thetaDeg: '60' });
  expect(Number(rows.at(-1)[`${channels[0].name} commandedV`])).toBe(channels[0].volts);
  const second = await start(dataDir);
  expect((await second.call(`GET runs/${id}/frames`)).body.frames.at(-1).plan.thetaDeg).toBe(60);
});

it('refuses to listen beyond loopback without a token', async () => {
  const { code, stderr } = await runTcda(['serve', '--host', '0.0.0.0', '--data-dir', scratchDir()], { env: {} });
  expect([code, stderr]).toEqual([2, expect.stringContaining('TCDA_OPERATOR_TOKEN')]);
});
