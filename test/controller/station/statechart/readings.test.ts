import { describe, expect, it, vi } from 'vitest';
import { DeviceError } from '../../../../hal/device-error.js';
import { answerTo, fakeBench } from './fake-bench.js';

const AWAY = { thetaDeg: 60, phiDeg: 40 };
const FULL = { bias: { layer: 15, coupling: 15 } };

/** Makes the next `count` readings of an output give `volts`. */
function misread(box, output, volts, count = 1) {
  box.readingOf = (asked) => (asked === output && count-- > 0 ? volts : box.levels.get(asked));
}

async function replug(box) {
  box.unplug();
  await vi.advanceTimersByTimeAsync(100);
  box.writes = [];
  box.failure = undefined;
  await vi.advanceTimersByTimeAsync(10_000);
}

describe('a wrong reading never becomes a command', () => {
  it.each([1, 2, Number.POSITIVE_INFINITY])('on reconnecting to a parked line, misread %d times', async (count) => {
    const { hv } = await fakeBench();
    misread(hv, 1, 321, count);
    await replug(hv);
    expect(new Set(hv.levelsOf(1))).toEqual(new Set([0]));
  });

  it.each([1, 2])('on first contact, misread %d times', async (count) => {
    const { hv, controller } = await fakeBench({ prepare: ({ hv }) => misread(hv, 1, 321, count) });
    expect([controller.state.state, hv.levelsOf(1)]).toEqual(['parked', [0]]);
  });

  it('on first contact with a box that the last run left parked, however often it is misread', async () => {
    const sources = new Map([['hv', { identity: 'hv box', port: 'A', parked: true }]]);
    const { hv } = await fakeBench({ memory: { sources }, prepare: ({ hv }) => misread(hv, 1, 321, 1e9) });
    expect(new Set(hv.levelsOf(1))).toEqual(new Set([0]));
  });

  it('when it lies beyond what the box can give', async () => {
    const { hv } = await fakeBench({ prepare: ({ hv }) => misread(hv, 1, 9.9e37, 1e9) });
    expect(new Set(hv.levelsOf(1))).toEqual(new Set([0]));
  });

  it('nor does one that is too low make a live line jump', async () => {
    const { hv } = await fakeBench({ prepare: ({ hv }) => hv.levels.set(1, 100) && misread(hv, 1, 0) });
    expect(hv.levelsOf(1)).toEqual([76, 52, 28, 4, 0]);
  });

  it('and a box that has restarted is not raised to where it was', async () => {
    const { controller, hv } = await fakeBench();
    await answerTo(controller.setBias(FULL));
    hv.levels.set(1, 0).set(2, 0);
    hv.readingOf = (output) => (output === 1 ? expect.unreachable() : 0);
    await replug(hv);
    expect(new Set(hv.writes.map(({ level }) => level))).toEqual(new Set([0]));
  });
});

describe('while a scan is held', () => {
  async function holding(extra?) {
    const bench = await fakeBench({ extra });
    await answerTo(bench.controller.scan(AWAY));
    bench.states.length = 0;
    bench.hv.writes = [];
    return bench;
  }
  const reasons = (states) =>
    states.map(({ permitOff }) => permitOff?.code).filter((code, i, all) => !i || code !== all[i - 1]);

  it('one wrong reading drops the permit until the next is right', async () => {
    const { controller, hv, states } = await holding();
    const { plan } = controller.state;
    misread(hv, 2, 11);
    await vi.advanceTimersByTimeAsync(1000);
    expect(reasons(states)).toEqual(['rechecking', undefined]);
    expect([controller.state.plan, hv.writes]).toEqual([plan, []]);
  });

  it.each([
    [0.045, 'holding'],
    [0.055, 'fault'],
  ])('a lasting error of %d V, against a tolerance of 0.05 V, ends in %s', async (errorV, state) => {
    const { controller, hv } = await holding();
    hv.readingOf = (output) => hv.levels.get(output) + errorV;
    await vi.advanceTimersByTimeAsync(400);
    expect(controller.state.state).toBe(state);
  });

  it('a loose contact is a fault, though each second look is right', async () => {
    const { controller, hv } = await holding();
    let count = 0;
    hv.readingOf = (output) => (output === 2 && count++ % 2 === 0 ? 11 : hv.levels.get(output));
    await vi.advanceTimersByTimeAsync(3000);
    expect(controller.state.fault).toMatchObject({ code: 'unsteady', message: expect.stringContaining('tips-1') });
  });

  it('a wrong reading now and then is none', async () => {
    const { controller, hv } = await holding();
    for (let i = 0; i < 30; i++) {
      misread(hv, 2, 11);
      await vi.advanceTimersByTimeAsync(1000);
    }
    expect(controller.state.transmitPermit).toBe(true);
  });

  it('an output that is switched off is a fault', async () => {
    const { controller, hv } = await holding('autoResume: true');
    hv.check = vi.fn().mockRejectedValueOnce(new DeviceError('output-off', 'Off.', [2]));
    await vi.advanceTimersByTimeAsync(5000);
    expect(controller.state).toMatchObject({ state: 'fault', fault: { code: 'output-off' } });
  });
});

describe('a slow supply', () => {
  /** From now on, readings close on the set point with this time constant, and the meter refreshes every 300 ms. */
  function slowDown(box, tauMs) {
    const startMs = performance.now();
    box.readingOf = (output) =>
      box.levels.get(output) * (1 - Math.exp((-300 * Math.floor((performance.now() - startMs) / 300)) / tauMs));
  }

  it('is waited for, with the permit off', async () => {
    const { controller, hv } = await fakeBench();
    slowDown(hv, 800);
    const scan = controller.scan(AWAY);
    expect(await answerTo(scan, 3000)).toBe('unanswered');
    expect(controller.state).toMatchObject({ state: 'settling', transmitPermit: false });
    expect(await answerTo(scan, 8000)).toMatchObject(AWAY);
  });

  it('is a drift once it stops short', async () => {
    const { controller, hv } = await fakeBench();
    hv.readingOf = (output) => hv.levels.get(output) / 2;
    expect(await answerTo(controller.scan(AWAY), 1500)).toMatchObject({ code: 'fault' });
  });

  it('is not waited for when it reads past its set point', async () => {
    const { controller, hv } = await fakeBench();
    hv.readingOf = (output) => hv.levels.get(output) * 1.1;
    expect(await answerTo(controller.setBias(FULL), 300)).toMatchObject({ code: 'fault' });
  });
});
