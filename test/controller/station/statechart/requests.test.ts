import { expect, test, vi } from 'vitest';
import { noticeStream } from '../../../../controller/config/host/standard-output.js';
import { predict } from '../../../../sim/prediction/sweep.js';
import { answerTo, fakeBench } from './fake-bench.js';

const AWAY = { thetaDeg: 60, phiDeg: 40 };
const BROADSIDE = { thetaDeg: 0, phiDeg: 0 };

test('a scan passes through slewing and settling, and only then has the permit', async () => {
  const { controller, states } = await fakeBench();
  expect(controller.state.state).toBe('parked');
  states.length = 0;
  const plan = await answerTo(controller.scan(AWAY));
  expect([...new Set(states.map(({ state, transmitPermit }) => `${state} ${transmitPermit}`))]).toEqual([
    'slewing false',
    'settling false',
    'holding true',
  ]);
  expect(states.map(({ seq }) => seq)).toEqual(states.map((_, i) => states[0].seq + i));
  expect(controller.state.plan).toBe(plan);
});

test('the plan is made from the codes that were applied, through chain and amplifier', async () => {
  const { controller, hv, lv, tuned } = await fakeBench();
  const plan = await answerTo(controller.scan(AWAY));
  const atArray = [hv.levels.get(1), hv.levels.get(2), -2 * lv.levels.get(1), lv.levels.get(2)];
  expect(plan.channels.map(({ volts }) => volts)).toEqual(atArray);
  expect(plan.tuning.layer.diodeV).toBeCloseTo((atArray[0] / 24 + atArray[2]) / 2, 12);
  expect(plan.tuning.layer.capacitanceF * 1e15).toBeCloseTo(233 / 3 / (1 + plan.tuning.layer.diodeV / 2.4), 1);
  const toNineDecimals = (_key, value) => (typeof value === 'number' ? Number(value.toFixed(9)) : value);
  const { rf, coPolarEfficiency, minCoPolarEfficiency, ...model } = predict(tuned.design, AWAY, plan.tuning);
  expect(plan.prediction).toEqual({
    ...JSON.parse(JSON.stringify(model), toNineDecimals),
    coPolarEfficiency: coPolarEfficiency.map((share) => expect.closeTo(share, 6)),
    minCoPolarEfficiency: expect.closeTo(minCoPolarEfficiency, 6),
  });
  expect(plan.rf).toEqual(rf);
});

test('the permit waits out the settling time', async () => {
  const { controller, hv, lv } = await fakeBench({ extra: 'timing: { settleMs: 300 }' });
  let permittedAtMs = 0;
  controller.subscribe(({ transmitPermit }) => {
    if (transmitPermit) permittedAtMs ||= performance.now();
  });
  await answerTo(controller.scan(AWAY));
  expect(permittedAtMs - Math.max(hv.writes.at(-1).atMs, lv.writes.at(-1).atMs)).toBeGreaterThanOrEqual(300);
});

test('the newest request wins, and each gets one answer', async () => {
  const { controller } = await fakeBench();
  const events = [];
  controller.observe((event) => events.push(event));
  const outcomes = [];
  for (const thetaDeg of [0, 20, 99, 40]) {
    controller.scan({ thetaDeg, phiDeg: 90 }, 'ann').then(
      (plan) => outcomes.push(plan.thetaDeg),
      (error) => outcomes.push(error.code),
    );
    await vi.advanceTimersByTimeAsync(3);
  }
  await vi.advanceTimersByTimeAsync(1000);
  expect(outcomes).toEqual(['superseded', 'out_of_range', 'superseded', 40]);
  const ids = (type) => events.filter((event) => event.type === type).map(({ id }) => id);
  expect(ids('answer').sort()).toEqual(ids('request'));
});

test('bad input moves nothing and leaves the permit up', async () => {
  const { controller, hv } = await fakeBench();
  await answerTo(controller.scan(AWAY));
  const [before, written] = [controller.state, hv.writes.length];
  for (const request of [
    null,
    {},
    { thetaDeg: 71, phiDeg: 0 },
    { ...AWAY, band: '1GHz:9GHz' },
    { ...AWAY, band: null },
  ]) {
    expect(await answerTo(controller.scan(request))).toMatchObject({ name: 'InputError' });
  }
  for (const bias of [
    { layer: 1 },
    { layer: 15.01, coupling: 1 },
    { layer: -0.01, coupling: 1 },
    { layer: 1, coupling: 1, tip: 1 },
  ]) {
    expect(await answerTo(controller.setBias({ bias }))).toMatchObject({ name: 'InputError' });
  }
  expect(controller.state).toBe(before);
  expect(hv.writes).toHaveLength(written);
});

test('unchanged channels are not rewritten, and a hand-picked bias has no permit', async () => {
  const { controller, hv, lv } = await fakeBench();
  const bias = { layer: 3, coupling: 4 };
  await answerTo(controller.setBias({ bias }));
  hv.writes = [];
  lv.writes = [];
  await answerTo(controller.setBias({ bias, channels: { 'tips-1': 4.5 } }));
  expect([hv.writes, lv.writes]).toMatchObject([[{ output: 2, level: 4.5 }], []]);
  expect(controller.state).toMatchObject({ state: 'holding', transmitPermit: false });
});

test('ramps keep to the slew limit, even when cut short and turned round', async () => {
  const { controller, hv } = await fakeBench();
  for (let turn = 0; turn < 40; turn++)
    await answerTo(turn % 2 ? controller.park() : controller.scan(BROADSIDE), 17 + turn);
  const chain = hv.writes.filter(({ output }) => output === 1);
  expect(chain.length).toBeGreaterThan(50);
  chain.slice(1).forEach(({ level, atMs }, i) => {
    expect(Math.abs(level - chain[i].level)).toBeLessThanOrEqual(24);
    expect(atMs - chain[i].atMs).toBeGreaterThanOrEqual(10);
  });
});

test('a start takes over from what the outputs hold, and leaves forward bias at once', async () => {
  const { controller, hv } = await fakeBench({ prepare: ({ hv }) => hv.levels.set(1, 100).set(2, -7) });
  expect(hv.levelsOf(1)).toEqual([76, 52, 28, 4, 0]);
  expect(hv.levelsOf(2)).toEqual([0]);
  expect(controller.state.state).toBe('parked');
});

test('a stop pre-empts a ramp, latches, and clears only on reset', async () => {
  const { controller, hv } = await fakeBench();
  const scan = controller.setBias({ bias: { layer: 15, coupling: 15 } }).catch((error) => error.code);
  await vi.advanceTimersByTimeAsync(50);
  const reachedV = hv.levels.get(1);
  expect(await controller.stop()).toMatchObject({ state: 'stopped', transmitPermit: false, target: null });
  expect(await scan).toBe('stopped');
  expect(await answerTo(controller.scan(AWAY))).toMatchObject({ code: 'stopped' });
  expect(await answerTo(controller.park())).toMatchObject({ code: 'stopped' });
  expect(Math.max(...hv.writes.map(({ level }) => level))).toBeLessThanOrEqual(reachedV + 24);
  expect([...hv.levels.values()]).toEqual([0, 0]);
  expect(await answerTo(controller.reset())).toMatchObject({ state: 'parked' });
});

test('a reset with nothing to clear leaves a scan alone', async () => {
  const { controller } = await fakeBench();
  await answerTo(controller.scan(AWAY));
  expect(await answerTo(controller.reset())).toMatchObject({ state: 'holding', transmitPermit: true });
});

test('a calibration that finds a negative offset lifts the parked bias clear of forward bias', async () => {
  const { controller, hv, tuned } = await fakeBench();
  await answerTo(controller.scan(AWAY));
  const groups = tuned.design.groups.map((group) => ({ ...group, biasOffsetV: -0.12 }));
  controller.retune({ ...tuned, design: { ...tuned.design, groups }, calibration: 'new' });
  expect(controller.state).toMatchObject({ transmitPermit: false, calibration: 'new' });
  await vi.advanceTimersByTimeAsync(1000);
  expect([...hv.levels.values()]).toEqual([2.9, 0.15]);
});

test('a listener that throws does not stop the statechart', async () => {
  const { controller } = await fakeBench();
  const warn = vi.spyOn(noticeStream, 'write').mockImplementation(() => {});
  controller.observe(() => {
    throw new Error('oops');
  });
  expect(await answerTo(controller.scan(AWAY))).toMatchObject(AWAY);
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('oops'));
  warn.mockRestore();
});

test('closing parks, and refuses what comes after', async () => {
  const { controller, hv } = await fakeBench();
  await answerTo(controller.scan(BROADSIDE));
  expect(await answerTo(controller.close())).toEqual([]);
  expect([...hv.levels.values()]).toEqual([0, 0]);
  expect(await answerTo(controller.scan(AWAY))).toMatchObject({ code: 'closed' });
  expect(vi.getTimerCount()).toBe(0);
});

test('a slew limit finer than one code a step is kept by stepping less often', async () => {
  const { controller, hv } = await fakeBench({ extra: 'timing: { diodeSlewVPerS: 1 }' });
  await answerTo(controller.setBias({ bias: { layer: 0, coupling: 5 } }), 2000);
  expect(hv.levels.get(2)).toBeGreaterThan(0.5);
  expect(hv.levels.get(2)).toBeLessThanOrEqual(2.05);
});

test('a new calibration moves the safe bias of a stopped array too', async () => {
  const { controller, hv, tuned } = await fakeBench();
  await answerTo(controller.stop());
  const groups = tuned.design.groups.map((group) => ({ ...group, biasOffsetV: -0.12 }));
  controller.retune({ ...tuned, design: { ...tuned.design, groups }, calibration: 'new' });
  await vi.advanceTimersByTimeAsync(1000);
  expect([controller.state.state, ...hv.levels.values()]).toEqual(['stopped', 2.9, 0.15]);
});

test('a subscriber that stops a ramp does not leave the others with an older state', async () => {
  const { controller } = await fakeBench();
  const seen = [];
  controller.subscribe(
    ({ state, channels }) => state === 'slewing' && channels[0].commandedV > 30 && controller.stop(),
  );
  controller.subscribe(({ seq }) => seen.push(seq));
  expect(await answerTo(controller.setBias({ bias: { layer: 15, coupling: 15 } }))).toMatchObject({ code: 'stopped' });
  expect(seen).toEqual(seen.toSorted((a, b) => a - b));
});

test('a plan warns of each limit of the design that it misses', async () => {
  const { controller, tuned } = await fakeBench();
  const { prediction, warnings } = await answerTo(controller.scan(AWAY));
  expect(warnings).toEqual([]);
  const limits = { vswrLimit: prediction.worstVswr - 0.001, efficiencyFloor: prediction.minEfficiency + 0.001 };
  controller.retune({ ...tuned, design: { ...tuned.design, ...limits } });
  expect((await answerTo(controller.scan(AWAY))).warnings).toEqual([
    expect.stringContaining(`Predicted VSWR reaches ${prediction.worstVswr.toFixed(3)}`),
    expect.stringContaining(`Predicted efficiency falls to ${prediction.minEfficiency.toFixed(3)}`),
  ]);
});
