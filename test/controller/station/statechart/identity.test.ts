import { describe, expect, it, vi } from 'vitest';
import { answerTo, fakeBench } from './fake-bench.js';

const AWAY = { thetaDeg: 60, phiDeg: 40 };

async function replugBoth({ hv, lv }, identities) {
  for (const box of [hv, lv]) box.unplug();
  await vi.advanceTimersByTimeAsync(100);
  [hv, lv].forEach((box, i) => {
    Object.assign(box, { failure: undefined, writes: [], info: { ...box.info, identity: identities[i] } });
  });
  await vi.advanceTimersByTimeAsync(10_000);
}

it("boxes that come back on each other's ports get no command, by autoResume or by a reset", async () => {
  const bench = await fakeBench({ extra: 'autoResume: true' });
  const { controller, hv, lv } = bench;
  await answerTo(controller.scan(AWAY));
  await replugBoth(bench, ['lv box', 'hv box']);
  expect((await answerTo(controller.reset())).message).toContain(
    'Source "hv" was "hv box", but A now answers as "lv box". That is source "lv": the two seem to be swapped.',
  );
  expect([hv.writes, lv.writes, controller.state.liveChannels.length]).toEqual([[], [], 4]);

  await replugBoth(bench, ['hv box', 'lv box']);
  expect(controller.state.state).toBe('fault');
  expect(await answerTo(controller.reset())).toMatchObject({ state: 'parked' });
});

it('boxes that cannot be told apart do not resume by themselves once both were unplugged', async () => {
  const prepare = ({ lv }) => Object.assign(lv.info, { identity: 'hv box' });
  const bench = await fakeBench({ extra: 'autoResume: true', prepare });
  const { controller, hv } = bench;
  const faults = [];
  controller.observe(({ fault }) => fault && faults.push(fault.code));
  await answerTo(controller.scan(AWAY));
  for (const box of [hv, bench.lv]) {
    box.unplug();
    box.failure = undefined;
    await vi.advanceTimersByTimeAsync(5000);
    expect(controller.state.transmitPermit).toBe(true);
  }
  await replugBoth(bench, ['hv box', 'hv box']);
  expect([controller.state.state, faults.at(-1), hv.levels.get(1)]).toEqual(['fault', 'maybe-swapped', 0]);
});

describe('from one run to the next', () => {
  it.each([
    ['the same boxes', { hv: ['hv box', 'A'], lv: ['lv box', 'B'] }, 'parked'],
    ['the same boxes on new ports', { hv: ['hv box', 'C'], lv: ['lv box', 'D'] }, 'parked'],
    ['another box, on a port that the rig has changed', { hv: ['old box', 'C'] }, 'parked'],
    ['another box on the same port', { hv: ['old box', 'A'] }, 'fault'],
    ['swapped boxes', { hv: ['lv box', 'A'], lv: ['hv box', 'B'] }, 'fault'],
    ['swapped boxes on new ports', { hv: ['lv box', 'C'], lv: ['hv box', 'D'] }, 'fault'],
  ])('%s', async (_, earlier, state) => {
    const sources = new Map(Object.entries(earlier).map(([name, [identity, port]]) => [name, { identity, port }]));
    const { controller, hv } = await fakeBench({ memory: { sources } });
    expect([controller.state.state, hv.writes.length > 0]).toEqual([state, state === 'parked']);
  });
});
