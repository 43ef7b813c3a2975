import { describe, expect, it, vi } from 'vitest';
import { DeviceError } from '../../../../hal/device-error.js';
import { answerTo, fakeBench } from './fake-bench.js';

async function atFullBias(extra = '') {
  const bench = await fakeBench({ extra });
  await answerTo(bench.controller.setBias({ bias: { layer: 15, coupling: 15 } }), 1100);
  bench.hv.writes = [];
  return bench;
}

const FULL_RAMP = Array.from({ length: 15 }, (_, step) => 336 - 24 * step);
const withoutRepeats = (levels) => [...new Set(levels)];

it('a stop writes before it reads, and takes the fewest steps stepMs apart once it has timed a write', async () => {
  const { controller, hv } = await atFullBias();
  const startMs = performance.now();
  await answerTo(controller.stop());
  expect(hv.levelsOf(1)).toEqual(FULL_RAMP);
  expect(hv.writes.filter(({ output }) => output === 1).map(({ atMs }) => atMs - startMs)).toEqual(
    FULL_RAMP.map((_, step) => 1 + 10 * step + (step > 0 ? 2 : 0)),
  );
  expect(controller.state.liveChannels).toEqual([]);
});

it.each([
  ['500', [240, 120, 0]],
  ['off', [0]],
  ['20', FULL_RAMP],
])('stopSlewVPerS: %s sets the ramp of a stop, and not that of a park', async (slew, levels) => {
  for (const act of ['stop', 'park']) {
    const { controller, hv } = await atFullBias(`timing: { stopSlewVPerS: ${slew} }`);
    await answerTo(controller[act]());
    expect(hv.levelsOf(1)).toEqual(act === 'stop' ? levels : FULL_RAMP);
    vi.useRealTimers();
  }
});

describe.each(['rejected', 'garbled', 'timeout'])('when reading one output is %s', (code) => {
  const spoil = (box) => {
    box.readingOf = (output) => {
      if (output === 1) throw new DeviceError(code, 'No reading.');
      return box.levels.get(output);
    };
  };

  it.each([
    ['a stop', (controller) => controller.stop()],
    ['the heartbeat', async () => {}],
    ['a shutdown', (controller) => controller.close()],
  ])('%s ramps every output down, and names the one that may be live', async (_, act) => {
    const { controller, hv } = await atFullBias();
    spoil(hv);
    await answerTo(act(controller));
    expect([withoutRepeats(hv.levelsOf(1)), hv.levels.get(2)]).toEqual([FULL_RAMP, 0]);
    expect(controller.state.liveChannels).toEqual([{ name: 'layer-1', source: 'hv', lastKnownV: 360 }]);
    expect(controller.state.fault.code).toBe(code);
  });

  it('a start parks what a killed run left', async () => {
    const { hv } = await fakeBench({ prepare: ({ hv }) => hv.levels.set(1, 360).set(2, 2.5) && spoil(hv) });
    expect([hv.levels.get(1), withoutRepeats(hv.levelsOf(2))]).toEqual([0, [1.5, 0.5, 0]]);
  });
});

it('a stop parks the outputs behind one that refuses every level', async () => {
  const { controller, hv } = await atFullBias();
  const { write } = hv;
  hv.write = (levels, signal) =>
    levels.has(1) ? Promise.reject(new DeviceError('rejected', 'Refused.')) : write.call(hv, levels, signal);
  await answerTo(controller.stop());
  expect([...hv.levels.values()]).toEqual([360, 0]);
  expect(controller.state).toMatchObject({
    fault: { message: 'Source "hv": Refused. layer-1 cannot be set.' },
    liveChannels: [{ name: 'layer-1', lastKnownV: 360 }],
  });
});

it('a stop goes on with an output that takes each level but reports an error', async () => {
  const { controller, hv } = await atFullBias();
  const { write } = hv;
  hv.write = async (levels, signal) => {
    await write.call(hv, levels, signal);
    if (levels.has(1)) throw new DeviceError('rejected', 'Error.');
  };
  await answerTo(controller.close());
  expect([...hv.levels.values()]).toEqual([0, 0]);
});

it('a stop does not wait out the backoff of an earlier fault', async () => {
  const { controller, hv } = await atFullBias('timing: { reconnectMs: 60000, reconnectMaxMs: 60000 }');
  hv.unplug();
  await vi.advanceTimersByTimeAsync(1000);
  expect(controller.state.liveChannels).toEqual([
    { name: 'layer-1', source: 'hv', lastKnownV: 360 },
    { name: 'tips-1', source: 'hv', lastKnownV: 15 },
  ]);
  hv.failure = undefined;
  await answerTo(controller.stop());
  expect([[...hv.levels.values()], controller.state.liveChannels]).toEqual([[0, 0], []]);
});

it('a shutdown sets the safe bias again on a box that restarts under it', async () => {
  const { controller, hv } = await fakeBench();
  hv.levels.set(2, 4);
  expect(await answerTo(controller.close())).toEqual([]);
  expect(hv.levels.get(2)).toBe(0);
});

it('the outputs do not wait for a stop to be stored, and its answer waits for half a second at most', async () => {
  const memory = { markStopped: () => new Promise(() => {}) };
  const { controller, hv } = await fakeBench({ memory });
  await answerTo(controller.setBias({ bias: { layer: 15, coupling: 15 } }));
  const stop = controller.stop();
  expect([await answerTo(stop, 200), hv.levels.get(1)]).toEqual(['unanswered', 0]);
  expect(await answerTo(stop, 301)).toMatchObject({ state: 'stopped' });
});
