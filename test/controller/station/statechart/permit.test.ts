import os from 'node:os';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { answerTo, fakeBench } from './fake-bench.js';

const AWAY = { thetaDeg: 60, phiDeg: 40 };
const BROADSIDE = { thetaDeg: 0, phiDeg: 0 };

async function holding(extra = '') {
  const bench = await fakeBench({ extra });
  await answerTo(bench.controller.scan(AWAY));
  bench.hv.writes = [];
  return bench;
}

function spy(object, method, replacement) {
  const { mockRestore } = vi.spyOn(object, method).mockImplementation(replacement);
  onTestFinished(mockRestore);
  return mockRestore;
}

it.each([
  ['a retune', (controller) => controller.scan(BROADSIDE), 80],
  ['a park', (controller) => controller.park(), 80],
  ['a shutdown', (controller) => controller.close(), 80],
  ['a stop', (controller) => controller.stop(), 0],
  ['a stop during the lead time', (controller) => controller.park().catch(() => {}) && controller.stop(), 0],
])('with permitLeadMs: 80, %s leaves the transmitter its due', async (_, act, leadMs) => {
  const { controller, hv, lv } = await holding('timing: { permitLeadMs: 80, diodeSlewVPerS: off }');
  lv.writes = [];
  const startMs = performance.now();
  await answerTo(act(controller));
  // A write takes a millisecond, and so does the reading before a long ramp.
  expect([leadMs + 1, leadMs + 2]).toContain(Math.min(hv.writes[0].atMs, lv.writes[0].atMs) - startMs);
});

it('no lead time is spent when the permit was off already', async () => {
  const { controller } = await fakeBench({ extra: 'timing: { permitLeadMs: 5000 }' });
  expect(await answerTo(controller.scan(AWAY))).toMatchObject(AWAY);
});

it('permitMaxVswr withholds the permit from a poor match, and the state says why', async () => {
  const { controller } = await fakeBench({ extra: 'permitMaxVswr: 2.2' });
  const poor = await answerTo(controller.scan({ thetaDeg: 70, phiDeg: 90 }));
  expect(controller.state).toMatchObject({ state: 'holding', transmitPermit: false, permitOff: { code: 'vswr' } });
  expect(controller.state.permitOff.message).toContain(poor.prediction.worstVswr.toFixed(3));
  expect((await answerTo(controller.scan({ thetaDeg: 30, phiDeg: 45 }))).prediction.worstVswr).toBeLessThan(2.2);
  expect(controller.state).toMatchObject({ transmitPermit: true, permitOff: null });
});

describe('the permit is withdrawn until the bias has been read again', () => {
  async function expectRecheck({ controller, hv }) {
    expect(controller.state).toMatchObject({ transmitPermit: false, permitOff: { code: 'rechecking' } });
    const read = vi.spyOn(hv, 'read');
    await vi.advanceTimersByTimeAsync(10);
    expect([read.mock.calls.length, controller.state.transmitPermit]).toEqual([1, true]);
  }

  it('after the process was frozen', async () => {
    const bench = await holding();
    const now = performance.now.bind(performance);
    spy(performance, 'now', () => now() + 1001);
    await expectRecheck(bench);
  });

  it('after the computer slept, which the monotonic clock does not show', async () => {
    let uptimeS = 100;
    spy(os, 'uptime', () => uptimeS + performance.now() / 1000);
    const bench = await holding();
    uptimeS += 3600;
    vi.setSystemTime(Date.now() + 3_600_000);
    await expectRecheck(bench);
  });
});

it('setting the system clock leaves the permit alone', async () => {
  spy(os, 'uptime', () => performance.now() / 1000);
  const { controller } = await holding();
  vi.setSystemTime(Date.now() + 3_600_000);
  expect(controller.state.transmitPermit).toBe(true);
});

it('readings taken before a freeze give no permit after it', async () => {
  const { controller, hv, states } = await fakeBench();
  const now = performance.now.bind(performance);
  let frozenMs = 0;
  spy(performance, 'now', () => now() + frozenMs);
  hv.readingOf = (output) => {
    const level = hv.levels.get(output);
    if (output === 2 && level > 0 && frozenMs === 0) {
      frozenMs = 60_000;
      hv.levels.set(1, 0);
    }
    return level;
  };
  await answerTo(controller.scan(AWAY), 3000);
  expect(states.filter(({ transmitPermit }) => transmitPermit)).toEqual([]);
  expect(controller.state.fault.code).toBe('drift');
});

describe('with a power stated', () => {
  // The bench's table was built for no power, so every bias here has been moved into room at the last moment.
  it("a scan keeps room after the sources' coarse rounding", async () => {
    const { controller } = await fakeBench({ extra: 'powerDbm: 3' });
    for (let thetaDeg = 0; thetaDeg <= 70; thetaDeg += 10) {
      const { rf } = await answerTo(controller.scan({ thetaDeg, phiDeg: 45 }));
      expect(rf.maxPowerDbm).toBeGreaterThanOrEqual(3);
      expect([rf.powerDbm, controller.state.transmitPermit]).toEqual([3, true]);
    }
  });

  it('the permit is withheld if one source rounds further than it said it would', async () => {
    const prepare = ({ lv }) => {
      lv.info.stepV = 1e-4;
      lv.info.toleranceV = 0.5;
      lv.quantise = (volts) => Math.round(volts * 2) / 2;
    };
    const { controller } = await fakeBench({ extra: 'powerDbm: 0\ntiming: { diodeSlewVPerS: off }', prepare });
    const plan = await answerTo(controller.scan(BROADSIDE));
    expect(controller.state).toMatchObject({
      state: 'holding',
      transmitPermit: false,
      permitOff: { code: 'rf-power' },
    });
    expect(plan.warnings).toEqual(['The bias of layer-2 leaves no room for RF; 0 dBm is stated.']);
  });

  it.each([undefined, '2GHz:3GHz'])('a scan with no room is refused, and nothing moves: band %s', async (band) => {
    const { controller, hv } = await fakeBench({ extra: 'powerDbm: 30' });
    hv.writes = [];
    expect(await answerTo(controller.scan({ ...AWAY, band }))).toMatchObject({ code: 'no_room' });
    expect([controller.state.state, hv.writes]).toEqual(['parked', []]);
  });
});
