import { beforeAll, describe, expect, it, vi } from 'vitest';
import { parseRig } from '../../../../controller/config/rig/load.js';
import { diagnoseRig } from '../../../../controller/procedures/doctor/doctor.js';
import { biasBoardEmulator } from '../../../../hal/sources/bias-board/emulator.js';
import { buildImage, hasAvrCompiler } from '../../../../hal/sources/bias-board/image.js';
import { imageEmulator } from '../../../../hal/sources/bias-board/image-emulator.js';
import { emulatedBox } from '../../../support/emulated-box.js';
import { boardBench, finish, pass, SCAN } from './board-bench.js';

const SAFE = { 1: 0, 9: 2.5 };

function underTheController(device) {
  it('scans, raises the pin, and lowers it before anything moves', async () => {
    const bench = await boardBench(device);
    const { controller, plan, lineV, moves } = bench;
    expect(Object.values(lineV)).toEqual(plan.channels.map(({ volts }) => volts));
    await pass(600);
    expect([bench.pin, controller.state.transmitPermit]).toEqual([true, true]);
    await finish(controller.scan({ thetaDeg: 10, phiDeg: 0 }));
    await finish(controller.park());
    expect([bench.pin, lineV]).toEqual([false, SAFE]);
    expect(moves.filter(({ pin }) => pin)).toEqual([]);
  });

  it('latches an interlock, and refuses a reset while it is open', async () => {
    const bench = await boardBench(device, { autoResume: true });
    const { controller, emulators } = bench;
    await emulators.board.inject('interlock');
    await pass(2);
    expect(bench.pin).toBe(false);
    await pass(110);
    expect(controller.state).toMatchObject({ transmitPermit: false, fault: { code: 'interlock' } });
    await pass(300);
    expect([bench.lineV, controller.state.liveChannels]).toEqual([SAFE, []]);
    expect((await finish(controller.reset())).message).toContain('The interlock is open');
    await emulators.board.inject('clear');
    await pass(1200);
    expect(controller.state.state).toBe('fault');
    expect((await finish(controller.reset())).state).toBe('parked');
  });

  it('ramps to safety when it is unplugged, which autoResume does not undo', async () => {
    const bench = await boardBench(device, { autoResume: true });
    await bench.emulators.board.inject('unplug');
    await pass(405);
    expect(bench.pin).toBe(false);
    await pass(200);
    expect(bench.lineV).toEqual(SAFE);
    await bench.emulators.board.inject('replug');
    await pass(700);
    expect(bench.controller.state).toMatchObject({ state: 'fault', liveChannels: [] });
    expect((await finish(bench.controller.reset())).state).toBe('parked');
  });

  it('faults on a restart in mid-ramp, and takes the lines back at their slew limit', async () => {
    const { controller, emulators, moves, lineV } = await boardBench(device);
    await finish(controller.park());
    const rising = controller.setBias({ bias: { layer: 15, coupling: 15 } }).catch((error) => error);
    await pass(120);
    const before = moves.length;
    expect(lineV[1]).toBeGreaterThan(3);
    await emulators.board.inject('reset');
    expect((await finish(rising)).code).toBe('fault');
    await pass(400);
    expect([lineV, controller.state.state]).toEqual([SAFE, 'fault']);
    const layerV = moves.filter(({ output }, index) => output === 1 && index >= before - 2).map(({ volts }) => volts);
    const steps = layerV.slice(1).map((volts, index) => volts - layerV[index]);
    expect(Math.max(...steps.map(Math.abs))).toBeLessThanOrEqual(1);
    expect(Math.min(...layerV)).toBe(0);
  });
}

describe('the model of a board', () => {
  underTheController(biasBoardEmulator);

  it.each([0, 30])('has its pin low %i ms before another source moves', async (permitLeadMs) => {
    const bench = await boardBench(biasBoardEmulator, { pinsOnly: true, timing: { permitLeadMs } });
    await bench.emulators.board.inject('late', { delayMs: 60 });
    // A renewal is on the wire, so the pin cannot fall at once.
    await pass(100 - (performance.now() % 100) + 5);
    bench.moves.length = 0;
    expect(bench.pin).toBe(true);
    await finish(bench.controller.park());
    expect(bench.moves[0].atMs - bench.pinChangedAtMs).toBeGreaterThanOrEqual(permitLeadMs);
    expect(bench.moves.filter(({ pin }) => pin)).toEqual([]);
  });

  it.each([
    ['clear', false],
    ['silence', true],
  ])('does not hold up a stop after "%s"', async (fault, pin) => {
    const { controller, emulators, moves } = await boardBench(biasBoardEmulator, { pinsOnly: true });
    await emulators.board.inject(fault);
    moves.length = 0;
    const stoppedAtMs = performance.now();
    await finish(controller.stop());
    await pass(25);
    expect(moves[0].atMs - stoppedAtMs).toBeLessThan(pin ? 25 : 10);
    expect(moves[0].pin).toBe(pin);
  });

  it.each([false, true])('is not tripped by long waits or a slow source (pins only: %s)', async (pinsOnly) => {
    const timing = { stepMs: 900, settleMs: 900, heartbeatMs: 2000, diodeSlewVPerS: 5 };
    const bench = await boardBench(biasBoardEmulator, { pinsOnly, timing });
    await bench.emulators.box?.inject('late', { delayMs: 700 });
    await pass(8000);
    expect([bench.pin, bench.controller.state.fault]).toEqual([true, null]);
  });

  it('gets the limits of a new calibration', async () => {
    const { controller, tuned, sources, lineV, emulators } = await boardBench(biasBoardEmulator);
    const groups = tuned.design.groups.map((group) => ({ ...group, biasOffsetV: -0.5 }));
    controller.retune({ ...tuned, design: { ...tuned.design, groups } });
    await finish(controller.park());
    const refusal = await finish(sources.get('board').write(new Map([[1, 0.1]])));
    expect(refusal.message).toContain('outside its limits');
    await finish(controller.setBias({ bias: { layer: 9, coupling: 9 } }));
    await emulators.board.inject('unplug');
    await pass(700);
    expect(lineV[1]).toBeCloseTo(0.5, 2);
  });

  it('is not renewed by a controller that has been frozen, until the bias has been read again', async () => {
    const bench = await boardBench(biasBoardEmulator, { pinsOnly: true, watchdogMs: 60_000 });
    await bench.emulators.box.inject('late', { delayMs: 300 });
    const now = performance.now.bind(performance);
    const frozen = vi.spyOn(performance, 'now').mockImplementation(() => now() + 1200);
    await pass(105);
    expect([bench.pin, bench.controller.state.permitOff.code]).toEqual([false, 'rechecking']);
    await pass(1500);
    expect(bench.pin).toBe(true);
    await finish(bench.controller.close());
    frozen.mockRestore();
  });

  it('closes with a confirmed park while its interlock is open', async () => {
    const { controller, emulators, lineV } = await boardBench(biasBoardEmulator);
    await emulators.board.inject('interlock');
    expect([await finish(controller.close()), lineV]).toEqual([[], SAFE]);
  });

  it('does not trip when it is parked', async () => {
    const { controller, emulators } = await boardBench(biasBoardEmulator, { autoResume: true });
    await finish(controller.park());
    await emulators.board.inject('unplug');
    await pass(1000);
    await emulators.board.inject('replug');
    await pass(2000);
    expect(controller.state.state).toBe('parked');
  });

  it('is described by the doctor, who finds an open interlock and the wrong DAC', async () => {
    const { emulator } = await emulatedBox('bias-board', { identity: 'c0ffee42' });
    const examine = async (given = {}) => {
      const sources = [{ name: 'board', driver: 'bias-board', port: emulator.port, timeoutMs: 10_000, ...given }];
      const wiring = { source: 'board', amplifierGain: 2 };
      const channels = ['layer', 'coupling'].map((group, output) => ({ name: group, group, output, ...wiring }));
      const file = JSON.stringify({ formatVersion: 1, design: 'wide70-start', sources, channels });
      const { ok, findings } = await diagnoseRig(await parseRig(file, 'bench.json'));
      return { ok, text: findings.map(({ message }) => message).join('\n') };
    };
    const sound = /c0ffee42 with LTC2688: 16 outputs.*power-on.*400 ms.*does not measure/s;
    expect(await examine()).toEqual({ ok: true, text: expect.stringMatching(sound) });
    expect(await examine({ dac: 'ad5370' })).toEqual({ ok: false, text: expect.stringContaining('for the ltc2688') });
    await emulator.inject('interlock');
    expect(await examine()).toEqual({ ok: false, text: expect.stringContaining('The interlock is open') });
  });
});

describe.skipIf(!hasAvrCompiler())('the built image (needs gcc-avr)', () => {
  let image: unknown;
  beforeAll(async () => {
    image = await buildImage({ dac: 'ad5370' });
  });
  const device = (options, load) => imageEmulator(options, load, { image });
  underTheController(device);

  it('faults when the DAC loses its supply, and sends it no code for the wrong span', async () => {
    const { controller, emulators, moves, lineV } = await boardBench(device);
    await emulators.board.inject('off');
    moves.length = 0;
    await finish(controller.scan({ ...SCAN, thetaDeg: 10 }));
    await pass(400);
    expect(controller.state.fault.message).toContain('its DAC lost power');
    expect(lineV).toEqual(SAFE);
    expect(moves.map(({ volts }) => volts.toFixed(1))).toEqual(['1.0', '2.0', '2.5']);
  });
});
