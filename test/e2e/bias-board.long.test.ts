// `tcda serve` in a process of its own, and the built firmware on a simulated Uno behind a pseudo-terminal.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { serveDevice } from '../../hal/emulation/emulator.js';
import { buildImage, hasAvrCompiler } from '../../hal/sources/bias-board/image.js';
import { imageEmulator } from '../../hal/sources/bias-board/image-emulator.js';
import { runTcda, serveTcda, startTcda } from '../support/command.js';
import { findTool, ROOT } from '../support/environment.js';
import { scratchFile } from '../support/scratch.js';

const EXAMPLE = readFileSync(join(ROOT, 'examples', 'rigs', 'bias-board.yaml'), 'utf8');
const rigOn = (port) => scratchFile('rig.yaml', EXAMPLE.replace('/dev/ttyACM0', `${port}, timeoutMs: 20000`));

it('says what to install where there is no compiler', async () => {
  const { code, stderr } = await runTcda(['emulate', 'bias-board', '--firmware'], {
    env: { ...process.env, PATH: '' },
  });
  expect([code, stderr]).toEqual([2, expect.stringContaining('apt install gcc-avr')]);
});

describe.skipIf(!hasAvrCompiler() || !findTool('socat'))('the built image (needs gcc-avr and socat)', () => {
  let image: unknown;
  beforeAll(async () => {
    image = await buildImage();
  });

  it.each(['SIGKILL', 'SIGSTOP'])('drops the permit and parks after %s', async (signal) => {
    const pin = { isHigh: false, changedAtMs: 0 };
    const volts = [];
    const load = {
      drive: (output, level) => (volts[output] = level),
      permit: (isHigh) => Object.assign(pin, { isHigh, changedAtMs: board.uno.nowMs }),
    };
    // A slow clock keeps a loaded computer from passing for a dead one.
    const board = await imageEmulator({}, load, { image, speed: 0.25 });
    const emulator = await serveDevice(board, { on: 'pty' });
    onTestFinished(() => emulator.close());
    const server = await serveTcda(['--rig', rigOn(emulator.port)]);
    onTestFinished(() => server.stop('SIGKILL'));
    const post = (path, body = {}) =>
      fetch(`${server.url}/api/v1/${path}`, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify(body),
      });
    await expect
      .poll(async () => {
        if (!pin.isHigh) await post('reset').then(() => post('scan', { thetaDeg: 60, phiDeg: 40 }));
        for (let waits = 0; waits < 100 && !pin.isHigh; waits++) await new Promise((wake) => setTimeout(wake, 10));
        return pin.isHigh;
      })
      .toBe(true);
    expect(Math.max(...volts)).toBeGreaterThan(0.5);

    server.child.kill(signal);
    const diedAtMs = board.uno.nowMs;
    await expect.poll(() => Math.max(...volts)).toBe(0);
    expect(pin.isHigh).toBe(false);
    expect(pin.changedAtMs - diedAtMs).toBeLessThan(500);
    if (signal === 'SIGKILL') return;
    const { changedAtMs } = pin;
    server.child.kill('SIGCONT');
    const state = async () => (await fetch(`${server.url}/api/v1/state`)).json();
    await expect.poll(state).toMatchObject({ state: 'fault', fault: { code: 'tripped' }, liveChannels: [] });
    expect(pin.changedAtMs).toBe(changedAtMs);
  });

  it('is served by tcda emulate', async () => {
    const emulate = startTcda(['emulate', 'bias-board', '--firmware', '--set', 'identity=c0ffee42']);
    onTestFinished(() => emulate.stop());
    const [port] = await emulate.waitFor(/\S*tcda-tty-\w+/);
    const { code, stdout } = await runTcda(['doctor', '--rig', rigOn(port)]);
    expect([code, stdout]).toEqual([0, expect.stringContaining('Bias board c0ffee42 with LTC2688')]);
  });
});
