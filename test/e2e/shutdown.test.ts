import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { findDriver } from '../../hal/sources/drivers.js';
import { emulateSource } from '../../hal/sources/emulators.js';
import { serveTcda } from '../support/command.js';
import { scratchFile } from '../support/scratch.js';

/** 400 V/s for 10 ms on a chain of 4, and one code. */
const LARGEST_STEP_V = 4.01;

/** A bipolar Stahl box that outlives the controller, with a record of every level on output 1. */
async function box() {
  const layerV: number[] = [];
  const load = { drive: (output, volts) => void (output === 1 && layerV.push(volts)), isOverloaded: () => false };
  const options = (await findDriver('stahl')).options.parse({ fullScaleV: 100, outputs: 4 });
  const emulator = await emulateSource({ driver: 'stahl', options, load, on: 'tcp' });
  onTestFinished(() => emulator.close());
  const rig = scratchFile(
    'rig.yaml',
    `formatVersion: 1
design: wide70-start
sources: [{ name: hv, driver: stahl, port: "${emulator.port}", timeoutMs: 10000 }]
channels:
  - { name: layer, group: layer, source: hv, output: 1, diodesInBiasChain: 4 }
  - { name: tips, group: coupling, source: hv, output: 2 }`,
  );
  const serve = async (options = {}) => {
    const server = await serveTcda(['--rig', rig], options);
    onTestFinished(() => void server.child.kill('SIGKILL'));
    return server;
  };
  const holding = async (options = {}) => {
    const server = await serve(options);
    const body = JSON.stringify({ thetaDeg: 0, phiDeg: 0 });
    await fetch(`${server.url}/api/v1/scan`, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
    expect(layerV.at(-1)).toBeGreaterThan(40);
    return server;
  };
  const expectRampedToZero = () => {
    expect(layerV.at(-1)).toBeCloseTo(0, 2);
    expect(Math.min(...layerV)).toBeGreaterThanOrEqual(0);
    expect(Math.max(...layerV.slice(1).map((volts, i) => Math.abs(volts - layerV[i])))).toBeLessThanOrEqual(
      LARGEST_STEP_V,
    );
  };
  return { emulator, layerV, serve, holding, expectRampedToZero };
}

describe('tcda serve, holding a bias', () => {
  it.each(['SIGINT', 'SIGTERM', 'SIGHUP'])('parks before it exits on %s, however often that comes', async (signal) => {
    const { holding, expectRampedToZero } = await box();
    const server = await holding();
    server.child.kill(signal);
    await server.waitFor(/parking the array/);
    expect((await server.stop(signal)).code).toBe(0);
    expectRampedToZero();
  });

  it('parks after an uncaught error, and exits 1', async () => {
    const { holding, expectRampedToZero } = await box();
    const trap = scratchFile('trap.cjs', "process.on('SIGUSR2', () => Promise.reject(new Error('a bug')));");
    const server = await holding({ env: { ...process.env, NODE_OPTIONS: `--require ${trap}` } });
    expect(await server.stop('SIGUSR2')).toMatchObject({ code: 1, stderr: expect.stringContaining('a bug') });
    expectRampedToZero();
  });

  it('after a hard kill, ramps down from what the outputs still hold', async () => {
    const { layerV, serve, holding, expectRampedToZero } = await box();
    await (await holding()).stop('SIGKILL');
    expect(layerV.at(-1)).toBeGreaterThan(40);
    const { url } = await serve();
    await vi.waitFor(
      async () => expect((await (await fetch(`${url}/api/v1/state`)).json()).state).toBe('parked'),
      30_000,
    );
    expectRampedToZero();
  });

  it('says so, and exits 1, when it cannot confirm the park', async () => {
    const { emulator, holding } = await box();
    const server = await holding();
    await emulator.inject('unplug');
    expect(await server.stop()).toMatchObject({ code: 1, stderr: expect.stringContaining('may still be biased') });
  });
});
