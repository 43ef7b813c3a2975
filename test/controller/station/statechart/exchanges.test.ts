// What a source is asked, and in which order. `force` is a write that the driver must not hold back.
import { describe, expect, it, vi } from 'vitest';
import { DeviceError } from '../../../../hal/device-error.js';
import { answerTo, fakeBench } from './fake-bench.js';

const bias = (layer, coupling) => ({ bias: { layer, coupling } });
const QUIET = 'timing: { heartbeatMs: 60000, reconnectMs: 60000, reconnectMaxMs: 60000 }';

/** Holds layer-1 at 48 V and tips-1 at 3 V, with no heartbeat or retry in the way. */
async function holding(extra = QUIET, prepare?) {
  const bench = await fakeBench({ extra, prepare });
  await answerTo(bench.controller.setBias(bias(2, 3)));
  bench.hv.calls = [];
  return bench;
}

const failing = (code, ...outputs) =>
  function (output) {
    if (outputs.includes(output)) throw new DeviceError(code, 'No.');
    return this.levels.get(output);
  };
const said = (box) => box.calls.join('; ');

describe('on first contact', () => {
  it.each([
    ['a parked box is read twice', [0, 0], 'read 1,2; read 1,2; force 1=0,2=0'],
    ['a live line is read three times', [24, 0], 'read 1,2; read 1,2; read 1; force 1=0,2=0'],
  ])('%s', async (_, [one, two], expected) => {
    const { hv } = await fakeBench({ extra: QUIET, prepare: ({ hv }) => hv.levels.set(1, one).set(2, two) });
    expect(said(hv)).toBe(`connect; ${expected}; check; read 1,2`);
  });

  it('readings that scatter are taken five times, 20 ms apart, and their median starts the park', async () => {
    const [readings, times] = [[100, 30, 60, 300, 50], []];
    const readingOf = (hv) => (output) => {
      if (output === 2 || readings.length === 0) return hv.levels.get(output);
      times.push(performance.now());
      return readings.shift();
    };
    const { hv } = await fakeBench({ prepare: ({ hv }) => Object.assign(hv, { readingOf: readingOf(hv) }) });
    expect([hv.levelsOf(1), times.map((ms) => ms - hv.connectedAtMs[0])]).toEqual([
      [36, 12, 0],
      [2, 23, 44, 65, 86],
    ]);
  });

  it('a box that cannot be read goes to its safe bias first, after every connection', async () => {
    const prepare = ({ hv }) => {
      hv.info.readBack = 'acknowledged';
      hv.readingOf = () => undefined;
    };
    const { controller, hv } = await holding(QUIET, prepare);
    expect(hv.levelsOf(1)).toEqual([0, 24, 48]);
    hv.onLost(new DeviceError('timeout', 'Silent.'));
    await vi.advanceTimersByTimeAsync(100);
    expect([hv.levelsOf(1).slice(3), controller.state.fault.code]).toEqual([[0], 'timeout']);
  });

  it('a box that should be readable and gives nothing is a fault', async () => {
    const { controller } = await fakeBench({ prepare: ({ hv }) => Object.assign(hv, { readingOf: () => undefined }) });
    expect(controller.state.fault.message).toContain('layer-1 reads back nothing but was set to 0.000 V.');
  });

  it('a stop that was kept reads all outputs together', async () => {
    const memory = { wasStopped: true, markStopped: async () => {} };
    const { controller, hv } = await fakeBench({ extra: QUIET, memory });
    expect([controller.state.state, said(hv)]).toEqual([
      'stopped',
      'connect; read 1,2; read 1,2; force 1=0,2=0; read 1,2; check',
    ]);
  });
});

describe('a request', () => {
  it.each([
    ['of one step is written unread', (c) => c.setBias(bias(3, 3)), 'write 1=72'],
    [
      'of more is read first, and sends the longest ramp first',
      (c) => c.setBias(bias(3, 5)),
      'read 1,2; write 2=4,1=72; write 2=5',
    ],
    ['to park is read first too', (c) => c.park(), 'read 1,2; force 2=2,1=24; force 2=1,1=0; force 2=0'],
  ])('%s', async (_, act, expected) => {
    const { controller, hv } = await holding();
    await answerTo(act(controller));
    expect(said(hv)).toBe(`${expected}; check; read 1,2`);
  });

  it('that turns a ramp round does not stop to read', async () => {
    const { controller, hv } = await holding();
    await answerTo(controller.setBias(bias(15, 3)), 16);
    await answerTo(controller.park());
    expect(said(hv)).toMatch(/^read 1,2; write 1=72; write 1=96; force 1=72,2=2; force/);
  });

  it('keeps stepMs from the end of one write to the next, and to the slew limit behind an amplifier', async () => {
    const { controller, lv } = await holding();
    lv.writes = [];
    await answerTo(controller.setBias(bias(6, 3)));
    expect(lv.writes.map(({ level, atMs }) => [level, atMs - lv.writes[0].atMs])).toEqual([
      [-1.5, 0],
      [-2, 11],
      [-2.5, 22],
      [-3, 33],
    ]);
  });

  it('with a long ramp checks the box at every heartbeat', async () => {
    const { controller, hv } = await holding('timing: { heartbeatMs: 40 }');
    await answerTo(controller.setBias(bias(15, 3)), 130);
    expect(said(hv).match(/(write \S+ ){3,4}check; write/g)).toHaveLength(2);
  });

  it.each([
    ['a move is a fault', (c) => c.setBias(bias(3, 3)), 'fault'],
    ['a park starts from the readings', (c) => c.park(), 'parked'],
  ])('while a fallen line is being read again: %s', async (_, act, state) => {
    const { controller, hv } = await holding('timing: { heartbeatMs: 2000 }');
    hv.levels.set(1, 0);
    hv.writes = [];
    while (!hv.calls.includes('read 1,2')) await vi.advanceTimersByTimeAsync(1);
    await vi.advanceTimersByTimeAsync(2);
    await answerTo(act(controller));
    expect([controller.state.state, hv.levelsOf(1)]).toEqual([state, [0]]);
  });

  it('is confirmed only by a round in which nothing had to be read again', async () => {
    const { controller, hv, lv } = await holding();
    let lies = 1;
    lv.readingOf = (output) => (lies-- > 0 ? 99 : lv.levels.get(output));
    await answerTo(controller.setBias(bias(3, 3)));
    expect(said(hv)).toBe('write 1=72; check; read 1,2; check; read 1,2');
  });

  it('that waits for a slow supply still checks it, and gives up after 30 s', async () => {
    const { controller, hv } = await holding('');
    const startMs = performance.now();
    hv.readingOf = (output) => (output === 1 ? 48 + (performance.now() - startMs) / 10_000 : hv.levels.get(output));
    const request = controller.setBias(bias(3, 3));
    expect(await answerTo(request, 29_000)).toBe('unanswered');
    expect(hv.calls.filter((call) => call === 'check').length / 100).toBeCloseTo(1.1, 1);
    expect(await answerTo(request, 1200)).toMatchObject({ code: 'fault' });
  });
});

describe('after a fault', () => {
  const RAMP = 'force 2=2,1=24; force 2=1,1=0; force 2=0';

  it('an overload keeps the connection, and names the lines until they are read', async () => {
    const { controller, hv, states } = await holding();
    hv.overloaded = true;
    await answerTo(controller.setBias(bias(2, 3)));
    expect(said(hv)).toBe(`check; ${RAMP}; read 1,2; check`);
    expect([states.find(({ fault }) => fault).liveChannels.length, controller.state.liveChannels]).toEqual([4, []]);
  });

  it('a drift takes three readings, and the line then needs two that agree', async () => {
    const { controller, hv } = await holding();
    hv.levels.set(2, 1);
    await answerTo(controller.setBias(bias(2, 3)));
    expect(said(hv)).toBe(
      'check; read 1,2; read 2; read 2; check; connect; read 1; read 2; force 1=24,2=0; force 1=0; read 1,2; read 2; check',
    );
    expect(controller.state.liveChannels).toEqual([]);
  });

  it.each([
    ['rejected', `${RAMP}; read 1,2; read 1; read 2; read 2; check`],
    ['timeout', `${RAMP}; read 1,2; connect; read 1; connect; read 2; force 1=0,2=0; read 2; check`],
  ])('a read that is %s is narrowed down to its output', async (code, expected) => {
    const { controller, hv } = await holding();
    hv.readingOf = failing(code, 1);
    await answerTo(controller.stop());
    expect(said(hv)).toBe(expected);
  });

  it('a confirmation that fails twice ends the attempt', async () => {
    const { controller, hv } = await holding();
    const { read } = hv;
    hv.read = (outputs, signal) =>
      outputs.length > 1 ? Promise.reject(new DeviceError('rejected', 'Too many.')) : read.call(hv, outputs, signal);
    await answerTo(controller.stop());
    expect([said(hv), controller.state.fault.code]).toEqual([`${RAMP}; read 1; read 2`, 'rejected']);
  });

  it.each([
    ['a timeout', 'timeout', () => {}, [24, 0]],
    ['an unplugging', 'disconnected', () => {}, [0]],
    ['a timeout, if another line has fallen', 'timeout', (hv) => hv.levels.set(2, 0), [0]],
  ])('a line that cannot be read is ramped or set straight to safety after %s', async (_, code, spoil, levels) => {
    const { hv } = await holding();
    hv.readingOf = failing('rejected', 1);
    hv.writes = [];
    spoil(hv);
    hv.onLost(new DeviceError(code, 'Lost.'));
    await vi.advanceTimersByTimeAsync(500);
    expect(hv.levelsOf(1)).toEqual(levels);
  });

  it('the other sources are watched and retried while one takes long to fail', async () => {
    const { controller, hv, lv } = await holding('timing: { reconnectMaxMs: 1000 }');
    lv.connect = () => new Promise((_, reject) => setTimeout(reject, 45_000, new DeviceError('timeout', 'Silent.')));
    lv.unplug();
    await vi.advanceTimersByTimeAsync(5000);
    hv.levels.set(2, 9);
    await vi.advanceTimersByTimeAsync(400);
    expect(controller.state.liveChannels).toContainEqual({ name: 'tips-1', source: 'hv', lastKnownV: 9 });
    await vi.advanceTimersByTimeAsync(1100);
    expect(hv.levels.get(2)).toBe(0);
  });

  it('closing disconnects every source, parked or not', async () => {
    const { controller, hv, lv } = await holding();
    lv.overloaded = true;
    const before = [hv.closings, lv.closings];
    await answerTo(controller.close());
    expect([hv.closings, lv.closings]).toEqual(before.map((count) => count + 1));
  });
});
