import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { describe, expect, it, onTestFinished } from 'vitest';
import { PermitWatch } from '../../dashboard/client/permit.js';
import { caller, eventually, openStream } from '../dashboard/server/served.js';
import { serveTcda, startTcda, TCDA } from '../support/command.js';
import { emulatedBox } from '../support/emulated-box.js';
import { findPython, findTool, ROOT } from '../support/environment.js';
import { scratchDir, scratchFile } from '../support/scratch.js';

const PYTHON = findPython('pty');
const MKFIFO = findTool('mkfifo');
const AIM = { thetaDeg: 60, phiDeg: 40 };
const [CTRL_S, CTRL_Q] = ['\x13', '\x11'];

async function bench() {
  const box = await emulatedBox('stahl', { fullScaleV: 20 }, { on: 'tcp' });
  const rig = `formatVersion: 1
design: wide70-start
sources: [{ name: bs, driver: stahl, port: "${box.emulator.port}", fullScaleV: 20, timeoutMs: 30000 }]
channels:
  - { name: layer, group: layer, source: bs, output: 1, maxV: 15 }
  - { name: tips, group: coupling, source: bs, output: 2, maxV: 15 }`;
  return { ...box, args: ['--rig', scratchFile('rig.yaml', rig)] };
}

async function holding(args: string[]) {
  const server = await serveTcda(args);
  onTestFinished(() => void server.child.kill('SIGKILL'));
  const call = caller(server.url);
  expect((await call('POST scan', AIM)).status).toBe(200);
  return { ...server, call };
}

/** Runs a script that has the built modules of the controller at hand. */
function script(body: string) {
  const from = (name: string) => `await import('${pathToFileURL(join(ROOT, 'dist', 'controller', name))}')`;
  const head = `const { unblockOutput } = ${from('config/host/standard-output.js')};
    const { closeBeforeExit } = ${from('station/shutdown.js')};`;
  const running = startTcda([], { entry: scratchFile('script.mjs', head + body) });
  onTestFinished(() => void running.child.kill('SIGKILL'));
  return running;
}

describe.skipIf(!PYTHON)('on a terminal paused with Ctrl+S (needs Python)', () => {
  async function paused() {
    const { args, ...box } = await bench();
    const command = [process.execPath, TCDA, 'serve', '--port', '0', '--trace', '--log-level', 'info', ...args];
    const terminal = spawn(PYTHON, [join(ROOT, 'test/e2e/terminal.py'), ...command]);
    // Closing the terminal hangs up on the server.
    onTestFinished(() => void terminal.kill());
    let shown = '';
    terminal.stdout.on('data', (text) => (shown += text));
    const [, pid, url] = await eventually(() => /pid (\d+).*Open (\S+)\r/s.exec(shown) ?? expect.fail(shown));
    const call = caller(url);
    terminal.stdin.write(CTRL_S);
    await sleep(200);
    expect((await call('POST scan', AIM)).status).toBe(200);
    expect(box.terminalsV.get(2)).toBeGreaterThan(0.5);
    return { ...box, terminal, pid: Number(pid), call, shown: () => shown };
  }

  it('parks on a fault, and tells of it once the terminal goes on', async () => {
    const { emulator, terminalsV, terminal, call, shown } = await paused();
    await emulator.inject('overload');
    await eventually(async () => expect((await call('GET state')).body.state).toBe('fault'));
    await eventually(() => expect(terminalsV.get(2)).toBeCloseTo(0, 2));
    expect(shown()).not.toContain('permit');
    terminal.stdin.write(CTRL_Q);
    await eventually(() => expect(shown()).toMatch(/may be live: .*tips on bs \(last known [\d.]+ V\).*permit is off/));
  });

  it('parks and exits on SIGTERM', async () => {
    const { terminalsV, terminal, pid } = await paused();
    process.kill(pid, 'SIGTERM');
    expect((await once(terminal, 'exit'))[0]).toBe(0);
    expect(terminalsV.get(2)).toBeCloseTo(0, 2);
  });
});

it('holds 1 MiB for a full pipe, keeps the newest lines, and counts the others', async () => {
  const { finished } = script(
    `unblockOutput(); for (let i = 1; i <= 50_000; i++) console.error(String(i).padStart(99));`,
  );
  const lines = (await finished).stderr.trimEnd().split('\n');
  const gaps = lines.flatMap((line) => /(\d+) lines were dropped/.exec(line)?.[1] ?? []).map(Number);
  expect(lines.length - gaps.length + gaps.reduce((sum, count) => sum + count, 0)).toBe(50_000);
  expect(lines.at(-1).trim()).toBe('50000');
});

it.skipIf(!MKFIFO)('ends after its park although a file never answers (needs mkfifo)', async () => {
  const fifo = join(scratchDir(), 'stalled');
  spawnSync(MKFIFO, [fifo]);
  const { waitFor, stop } = script(`closeBeforeExit(async () => console.log('parked'));
    (await import('node:fs')).open(${JSON.stringify(fifo)}, 'w', () => {}); console.log('ready');`);
  await waitFor(/ready/);
  expect((await stop()).stdout).toContain('parked');
});

it('loses its permit while frozen, and gives it again only after saying that it is off', async () => {
  const { url, child } = await holding((await bench()).args);
  const { socket, messages, ofType } = await openStream(url);
  const permit = new PermitWatch();
  onTestFinished(() => permit.drop());
  for (const message of messages) permit.hear(message);
  socket.on('message', (data) => permit.hear(JSON.parse(String(data))));
  await eventually(() => expect([permit.transmitPermit, ofType('heartbeat').length > 0]).toEqual([true, true]));

  child.kill('SIGSTOP');
  await sleep(1600);
  await eventually(() => expect(permit.transmitPermit).toBe(false));
  messages.length = 0;
  child.kill('SIGCONT');
  await eventually(() => expect(messages.some(({ transmitPermit }) => transmitPermit)).toBe(true));
  expect(messages[0]).toMatchObject({ type: 'state', transmitPermit: false, permitOff: { code: 'rechecking' } });
});

it('is unhealthy when a stop cannot reach a source, and names the lines', async () => {
  const { emulator, args } = await bench();
  const { call, waitFor, output } = await holding(args);
  await emulator.inject('unplug');
  await call('POST stop');
  await eventually(async () => expect((await call('GET state')).body.fault).not.toBeNull());
  expect(await call('GET /health')).toMatchObject({
    status: 503,
    body: {
      error: { message: expect.stringMatching(/^2 lines may be live: layer on bs \(last known [\d.]+ V\), tips/) },
    },
  });
  await waitFor(/^2 lines may be live/m);
  expect(output.stderr.split('\n').find((line) => line.includes('bs'))).toMatch(/^2 lines may be live/);
});
