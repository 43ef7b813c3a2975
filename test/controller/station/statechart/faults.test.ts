import { expect, test, vi } from 'vitest';
import { Planner } from '../../../../controller/planning/planner.js';
import { DeviceError } from '../../../../hal/device-error.js';
import { answerTo, fakeBench } from './fake-bench.js';

const AWAY = { thetaDeg: 60, phiDeg: 40 };

async function holding(extra = '') {
  const bench = await fakeBench({ extra });
  await answerTo(bench.controller.scan(AWAY));
  return bench;
}

test('an unplug drops the permit at once and parks the other box; scanning waits for a reset', async () => {
  const { controller, hv, lv } = await holding();
  lv.unplug();
  expect(controller.state).toMatchObject({
    state: 'fault',
    transmitPermit: false,
    plan: null,
    fault: { code: 'disconnected', source: 'lv' },
  });
  expect(await answerTo(controller.reset())).toMatchObject({ code: 'fault', message: 'Source "lv": unplugged' });
  expect([...hv.levels.values()]).toEqual([0, 0]);
  expect(controller.state.channels[2]).toEqual({ name: 'layer-2', commandedV: null, readBackV: null });

  lv.failure = undefined;
  await vi.advanceTimersByTimeAsync(10_000);
  expect([...lv.levels.values()].map(Math.abs)).toEqual([0, 0]);
  expect(await answerTo(controller.scan(AWAY))).toMatchObject({ code: 'fault' });
  expect(await answerTo(controller.reset())).toMatchObject({ state: 'parked', fault: null });
  expect(await answerTo(controller.scan(AWAY))).toMatchObject(AWAY);
});

test.each([
  ['unplugged', (box) => box.unplug()],
  ['overload', (box) => Object.assign(box, { overloaded: true })],
])('the state says when a reset can succeed, and is right: %s', async (cause, spoil) => {
  const { controller, lv, states } = await holding();
  expect(controller.state).not.toHaveProperty('recovery');
  spoil(lv);
  await vi.advanceTimersByTimeAsync(3000);
  expect(controller.state.recovery).toEqual({ canReset: false, message: expect.stringContaining(cause) });
  expect(await answerTo(controller.reset())).toMatchObject({ code: 'fault' });
  expect(states.filter(({ recovery }) => recovery?.canReset)).toEqual([]);

  Object.assign(lv, { failure: undefined, overloaded: false });
  await vi.advanceTimersByTimeAsync(10_000);
  expect(states.at(-1)).toMatchObject({ state: 'fault', liveChannels: [], recovery: { canReset: true } });
  expect(await answerTo(controller.reset())).toMatchObject({ state: 'parked' });
  expect(controller.state).not.toHaveProperty('recovery');
});

test('reconnection backs off up to its limit', async () => {
  const { lv } = await holding('timing: { reconnectMs: 1000, reconnectMaxMs: 8000 }');
  lv.connectedAtMs = [];
  lv.unplug();
  await vi.advanceTimersByTimeAsync(25_000);
  const waitsS = lv.connectedAtMs.slice(1).map((atMs, i) => Math.round((atMs - lv.connectedAtMs[i]) / 1000));
  expect(waitsS).toEqual([1, 2, 4, 8, 8]);
});

test.each([
  ['timeout', (box) => Object.assign(box, { failure: new DeviceError('timeout', 'silent') })],
  ['overload', (box) => Object.assign(box, { overloaded: true })],
  ['drift', (box) => box.levels.set(2, 9)],
])('the heartbeat finds the fault: %s', async (code, spoil) => {
  const { controller, hv } = await holding();
  spoil(hv);
  await vi.advanceTimersByTimeAsync(260);
  expect(controller.state).toMatchObject({ state: 'fault', transmitPermit: false, fault: { code, source: 'hv' } });
});

test('an overloaded box is parked all the same, and cannot be reset while the overload lasts', async () => {
  const { controller, hv } = await holding();
  hv.overloaded = true;
  await vi.advanceTimersByTimeAsync(1000);
  expect([...hv.levels.values()]).toEqual([0, 0]);
  expect(await answerTo(controller.reset())).toMatchObject({ code: 'fault' });
});

test('an output that measures 0 V is still set to its safe bias', async () => {
  const { hv } = await fakeBench({ prepare: ({ hv }) => Object.assign(hv.info, { readBack: 'measured' }) });
  expect(hv.writes).toMatchObject([
    { output: 1, level: 0 },
    { output: 2, level: 0 },
  ]);
});

test('a fault during a ramp answers the request, and its voltages never follow the reconnection', async () => {
  const { controller, hv } = await fakeBench({ extra: 'autoResume: true' });
  const request = controller.setBias({ bias: { layer: 15, coupling: 15 } });
  await answerTo(request, 40);
  hv.unplug();
  expect(await answerTo(request)).toMatchObject({ code: 'fault' });
  const reachedV = hv.levels.get(1);
  hv.writes = [];
  hv.failure = undefined;
  await vi.advanceTimersByTimeAsync(10_000);
  expect(Math.max(...hv.writes.map(({ level }) => level))).toBeLessThan(reachedV);
  expect(controller.state.state).toBe('parked');
});

test.each([
  ['a lost link', () => {}, { state: 'holding', target: AWAY, transmitPermit: true }],
  ['a stop', ({ controller }) => controller.stop(), { state: 'stopped' }],
  ['an overload', ({ hv }) => Object.assign(hv, { overloaded: true }), { state: 'fault' }],
])('autoResume after %s', async (_, meanwhile, expected) => {
  const bench = await holding('autoResume: true');
  bench.lv.unplug();
  meanwhile(bench);
  await vi.advanceTimersByTimeAsync(2000);
  bench.lv.failure = undefined;
  bench.hv.overloaded = false;
  await vi.advanceTimersByTimeAsync(10_000);
  expect(bench.controller.state).toMatchObject(expected);
});

test('a device that proves too small is named with its line and gets no write', async () => {
  const { controller, hv } = await fakeBench({
    prepare: ({ hv }) => {
      hv.info.maxV = 200;
      hv.levels.set(1, 50);
    },
  });
  expect(controller.state.fault).toMatchObject({
    code: 'range',
    message:
      'bench.yaml:7: layer-1 needs 360 V, but source "hv" reaches 200 V. Shorten the bias chain or add an amplifier.',
  });
  expect(hv.writes).toEqual([]);
});

test('closing says which box could not be parked', async () => {
  const { controller, lv } = await holding();
  lv.unplug();
  expect(await answerTo(controller.close())).toMatchObject([{ source: 'lv' }]);
});

test("one box's overload calls off the other box's ramp", async () => {
  const { controller, hv, lv } = await fakeBench({ extra: 'timing: { diodeSlewVPerS: 10 }' });
  await answerTo(controller.setBias({ bias: { layer: 15, coupling: 15 } }), 100);
  lv.overloaded = true;
  while (controller.state.state !== 'fault') await vi.advanceTimersByTimeAsync(1);
  const reachedV = hv.levels.get(2);
  await vi.advanceTimersByTimeAsync(5000);
  const tipsV = hv.writes.filter(({ output }) => output === 2).map(({ level }) => level);
  expect(Math.max(...tipsV)).toBeLessThanOrEqual(reachedV + 0.1);
  expect(tipsV.at(-1)).toBe(0);
});

test('an overload names its channel', async () => {
  const { controller, hv } = await holding();
  hv.check = () => Promise.reject(new DeviceError('overload', 'Too much current.', [2]));
  await vi.advanceTimersByTimeAsync(260);
  expect(controller.state.fault.message).toBe('Source "hv": Too much current. Output 2 is tips-1.');
});

test('the permit does not wait for a port that is slow to close', async () => {
  const { controller, hv } = await holding();
  hv.close = () => new Promise((resolve) => setTimeout(resolve, 2000));
  hv.levels.set(2, 9);
  await vi.advanceTimersByTimeAsync(260);
  expect(controller.state).toMatchObject({ transmitPermit: false, fault: { code: 'drift' } });
});

test('a drift found at the start of a ramp is a fault too', async () => {
  const { controller, hv } = await fakeBench({ extra: 'timing: { heartbeatMs: 60000 }' });
  hv.levels.set(2, 9);
  expect(await answerTo(controller.scan(AWAY))).toMatchObject({
    message: expect.stringContaining('tips-1 reads back 9'),
  });
});

test('parking an output that measures too high never raises its set point, however often it is tried', async () => {
  const { controller, hv } = await fakeBench({ prepare: ({ hv }) => Object.assign(hv.info, { readBack: 'measured' }) });
  await answerTo(controller.setBias({ bias: { layer: 1, coupling: 8 } }));
  hv.writes = [];
  hv.read = async () => new Map(hv.levels).set(2, hv.levels.get(2) + 6);
  await vi.advanceTimersByTimeAsync(10_000);
  const tipsV = [8, ...hv.writes.filter(({ output }) => output === 2).map(({ level }) => level)];
  expect(hv.connectedAtMs.length).toBeGreaterThan(3);
  expect(tipsV).toEqual(tipsV.toSorted((a, b) => b - a));
  expect(tipsV.at(-1)).toBe(0);
});

test('a prediction that fails is a fault, and the array is parked', async () => {
  const { controller, hv } = await fakeBench();
  const describe = vi.spyOn(Planner.prototype, 'describe').mockImplementation(() => expect.unreachable('no model'));
  expect(await answerTo(controller.scan(AWAY))).toMatchObject({ code: 'fault' });
  describe.mockRestore();
  expect([...hv.levels.values()]).toEqual([0, 0]);
});
