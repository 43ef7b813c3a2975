// What subscribers, observers and the bench's memory are told.
import { expect, it, vi } from 'vitest';
import { Planner } from '../../../../controller/planning/planner.js';
import { DeviceError } from '../../../../hal/device-error.js';
import { answerTo, fakeBench } from './fake-bench.js';

const AWAY = { thetaDeg: 60, phiDeg: 40 };

it('an answer carries its time, and its plan and read-back or its error', async () => {
  const { controller } = await fakeBench({ extra: 'timing: { diodeSlewVPerS: off }' });
  const events = [];
  const unobserve = controller.observe((event) => event.type === 'answer' && events.push(event));
  const plan = await answerTo(controller.scan(AWAY), 100);
  const { channels } = controller.state;
  await answerTo(controller.scan({ thetaDeg: 99, phiDeg: 0 }), 0);
  await answerTo(controller.scan(Object.defineProperty({}, 'thetaDeg', { get: () => expect.unreachable('x') })), 0);
  unobserve();
  await answerTo(controller.park());
  expect(events).toMatchObject([
    { id: 1, elapsedMs: 15, plan, channels },
    { id: 2, elapsedMs: 0, error: { code: 'out_of_range' } },
    { id: 3, error: { code: 'internal' } },
  ]);
});

it('a subscriber hears of each step and each new reading, and of nothing once it has left', async () => {
  const { controller, hv } = await fakeBench();
  const seen = [];
  const leave = controller.subscribe(({ channels }) => seen.push([channels[0].commandedV, channels[0].readBackV]));
  await answerTo(controller.setBias({ bias: { layer: 2, coupling: 0 } }));
  hv.levels.set(1, 48.01);
  await vi.advanceTimersByTimeAsync(1000);
  leave();
  await answerTo(controller.park());
  expect([...new Set(seen.map(String))]).toEqual(['0,0', '24,0', '48,0', '48,48', '48,48.01']);
  expect([controller.state.liveChannels, controller.liveChannels]).toEqual([null, []]);
  expect([...controller.identities.values(), ...controller.identityCautions]).toEqual(['hv box', 'lv box']);
});

it('a start resolves once the sources are read, and refuses requests until then', async () => {
  const { controller, hv } = await fakeBench({
    prepare: ({ hv }) => Object.assign(hv, { connect: () => new Promise((done) => setTimeout(done, 1000, hv.info)) }),
  });
  expect(await answerTo(controller.scan(AWAY), 0)).toMatchObject({ code: 'connecting' });
  expect(controller.state.permitOff.code).toBe('connecting');
  const [start, reset] = [controller.start(), controller.reset()];
  expect(await answerTo(start, 400)).toBe('unanswered');
  expect([(await answerTo(start)).state, (await answerTo(reset)).state, hv.writes.length]).toEqual([
    'slewing',
    'parked',
    2,
  ]);
});

it('a stop is stored, and cleared only by the reset that ends it', async () => {
  const marks = [];
  const { controller } = await fakeBench({ memory: { markStopped: async (isStopped) => marks.push(isStopped) } });
  await answerTo(controller.scan(AWAY));
  await answerTo(controller.stop());
  expect(marks).toEqual([true]);
  await answerTo(controller.reset());
  await answerTo(controller.close());
  expect(marks).toEqual([true, false]);
  expect(await answerTo(controller.reset())).toMatchObject({ code: 'closed' });
});

it('each source and cause is reported once, and a fault shows no target', async () => {
  const { controller, hv, lv } = await fakeBench({ extra: 'autoResume: true' });
  const faults = [];
  controller.observe(({ fault }) => fault && faults.push(`${fault.source} ${fault.code}`));
  await answerTo(controller.scan(AWAY));
  hv.unplug();
  lv.unplug();
  lv.failure = new DeviceError('timeout', 'Silent.');
  await vi.advanceTimersByTimeAsync(20_000);
  expect([faults, controller.state.target]).toEqual([['hv disconnected', 'lv disconnected', 'lv timeout'], null]);
});

it.each([
  ['a bias set by hand', (controller) => answerTo(controller.setBias({ bias: { layer: 1, coupling: 1 } }))],
  ['a scan that was still on its way', (controller) => answerTo(controller.scan(AWAY), 20)],
])('autoResume does not bring back %s', async (_, act) => {
  const { controller, hv } = await fakeBench({ extra: 'autoResume: true' });
  await act(controller);
  hv.unplug();
  hv.failure = undefined;
  await vi.advanceTimersByTimeAsync(5000);
  expect(controller.state.state).toBe('parked');
});

it('a band of its own is solved before anything moves, and a failure to solve is a fault', async () => {
  const { controller, hv } = await fakeBench();
  const solve = vi.spyOn(Planner.prototype, 'solve').mockResolvedValueOnce({ layer: 1, coupling: 2 });
  await answerTo(controller.scan({ ...AWAY, band: '2GHz:3GHz' }));
  expect([[...hv.levels.values()], controller.state.transmitPermit]).toEqual([[24, 2], true]);
  solve.mockRejectedValueOnce(new Error('No thread.'));
  await answerTo(controller.scan({ ...AWAY, band: '2GHz:4GHz' }));
  solve.mockRestore();
  expect(controller.state.fault).toMatchObject({ code: 'internal', source: null, message: 'No thread.' });
});

it('a failure in a job that was called off is still a fault', async () => {
  const { controller, hv } = await fakeBench();
  await answerTo(controller.scan(AWAY), 20);
  hv.check = () => new Promise((_, fail) => setTimeout(fail, 50, new DeviceError('overload', 'Short.')));
  while (controller.state.state !== 'settling') await vi.advanceTimersByTimeAsync(1);
  await vi.advanceTimersByTimeAsync(20);
  hv.check = async () => {};
  expect(await answerTo(controller.park())).toMatchObject({ code: 'fault', message: 'Source "hv": Short.' });
});

it('a shutdown that follows a stop owes no lead time', async () => {
  const { controller, hv } = await fakeBench({ extra: 'timing: { permitLeadMs: 5000 }' });
  await answerTo(controller.scan(AWAY));
  void controller.stop();
  expect([await answerTo(controller.close()), hv.levels.get(1)]).toEqual([[], 0]);
});

it('a stopped array stays watched, and is parked again if a line moves or its box is replugged', async () => {
  const { controller, hv } = await fakeBench();
  await answerTo(controller.stop());
  hv.levels.set(2, 9);
  await vi.advanceTimersByTimeAsync(500);
  expect([controller.state.fault.code, hv.levels.get(2)]).toEqual(['drift', 0]);
  hv.calls = [];
  hv.onLost(new DeviceError('disconnected', 'Gone.'));
  await vi.advanceTimersByTimeAsync(5);
  expect(hv.calls[0]).toBe('connect');
});

it('the state says why the permit is off', async () => {
  const { controller, hv, states } = await fakeBench();
  await answerTo(controller.setBias({ bias: { layer: 1, coupling: 1 } }));
  hv.unplug();
  await answerTo(controller.stop());
  const reasons = states.map(({ permitOff }) => permitOff).filter(({ message }) => message.endsWith('.'));
  expect(new Set(reasons.map(({ code }) => code))).toEqual(
    new Set(['slewing', 'settling', 'parked', 'manual-bias', 'fault', 'stopped']),
  );
});

it.each([
  ['a fault', (bench) => bench.hv.unplug()],
  ['a stop', (bench) => bench.controller.stop()],
])('a reset that is still waiting after %s loses to a new stop', async (_, halt) => {
  const bench = await fakeBench();
  await answerTo(bench.controller.scan(AWAY));
  halt(bench);
  bench.hv.failure = undefined;
  const reset = bench.controller.reset();
  void bench.controller.stop();
  expect([(await answerTo(reset)).code, bench.controller.state.state]).toEqual(['stopped', 'stopped']);
});

it('a shutdown answers the request that waits, and reports only its own faults', async () => {
  const [moving, faulted] = [await fakeBench(), await fakeBench()];
  const scan = moving.controller.scan(AWAY);
  void moving.controller.close();
  const late = moving.controller.scan(AWAY).catch((error) => error);
  expect([(await answerTo(scan)).code, (await late).code]).toEqual(['closed', 'closed']);
  faulted.hv.unplug();
  faulted.hv.failure = undefined;
  expect(await answerTo(faulted.controller.close())).toEqual([]);
});

it('a scan does not resume under another calibration', async () => {
  const { controller, hv, tuned } = await fakeBench({ extra: 'autoResume: true' });
  await answerTo(controller.scan(AWAY));
  hv.unplug();
  controller.retune({ ...tuned, calibration: 'new' });
  hv.failure = undefined;
  await vi.advanceTimersByTimeAsync(5000);
  expect(controller.state.state).toBe('parked');
});

it('a parked source that is lost during a stop is a fault, and is sought at once', async () => {
  const { controller, hv } = await fakeBench({ extra: 'timing: { heartbeatMs: 60000 }' });
  await answerTo(controller.stop());
  hv.calls = [];
  hv.onLost(new DeviceError('disconnected', 'Gone.'));
  await vi.advanceTimersByTimeAsync(5);
  expect([controller.state.fault.code, hv.calls[0]]).toEqual(['disconnected', 'connect']);
});
