import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { compileProgram } from '../../../../controller/procedures/programs/compile.js';
import { runProgram } from '../../../../controller/procedures/programs/runner.js';
import { programSchema } from '../../../../controller/procedures/programs/schema.js';
import { Refusal } from '../../../../controller/station/state/refusal.js';
import { ZENITH_MOUNTING } from '../../../../sim/scan/coordinates.js';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const limits = { mounting: ZENITH_MOUNTING, maxScanDeg: 70, band: { lowHz: 1e9, highHz: 5e9 } };
const cone = { kind: 'conical', radiusDeg: 30, points: 4, dwellS: 0.1 };
const advance = (ms) => vi.advanceTimersByTimeAsync(ms);

/** Runs a program on an array whose nth retune takes `retuneMs(n)`. */
function start(input, retuneMs = (_: number) => 10) {
  const observers = new Set<(event) => void>();
  const emit = (event) => {
    for (const observer of observers) observer(event);
  };
  const beganMs = performance.now();
  const sent = [];
  const request = (action, body, by) => {
    emit({ type: 'request', action, by });
    const takesMs = retuneMs(sent.push({ atMs: performance.now() - beganMs, action, ...body }) - 1);
    return new Promise((resolve) => setTimeout(resolve, takesMs));
  };
  const controller = {
    scan: async (body, by) => request('scan', body, by),
    park: (by) => request('park', {}, by),
    observe(observer) {
      observers.add(observer);
      return () => observers.delete(observer);
    },
  };
  const run = runProgram(controller, compileProgram(programSchema.parse(input), limits), 'ann');
  return { run, sent, emit, observers, times: () => sent.map(({ atMs }) => atMs) };
}

it('starts its clock once the first point has settled, and then does not drift', async () => {
  const { run, times, observers } = start({ ...cone, repeat: 250 }, (n) => (n === 0 ? 700 : 5 + (n % 37)));
  await advance(101_000);
  expect(times().slice(1)).toEqual(Array.from({ length: 999 }, (_, n) => 800 + 100 * n));
  expect(await run.finished).toMatchObject({ state: 'finished', done: 1000, late: 0, elapsedS: expect.closeTo(100) });
  expect([observers.size, vi.getTimerCount()]).toEqual([0, 0]);
});

it('reports late points and catches up', async () => {
  const { run, times } = start({ ...cone, repeat: 2 }, (n) => (n === 1 ? 180 : 10));
  await advance(1000);
  expect(times().slice(3)).toEqual([310, 410, 510, 610, 710]);
  expect(run.status).toMatchObject({ done: 8, late: 2, skipped: 0, worstLagS: expect.closeTo(0.18) });
  expect(run.status.latePoints).toMatchObject([
    { index: 1, phiDeg: 90 },
    { index: 2, lateS: expect.closeTo(0.09) },
  ]);
});

it('skips ahead on a track that has moved on', async () => {
  const csv = 't,theta,phi\n0,0,0\n1,1,0\n2,2,0\n3,3,0\n4,4,0';
  const { run, sent } = start({ kind: 'track', csv }, (n) => (n === 1 ? 2200 : 10));
  await advance(5000);
  expect(sent.map(({ thetaDeg }) => thetaDeg)).toEqual([0, 1, 3, 4]);
  expect(run.status).toMatchObject({ state: 'finished', done: 4, skipped: 1, late: 1 });
});

it('stops its clock for a pause', async () => {
  const { run, times } = start(cone);
  const states = new Set();
  run.subscribe(({ state }) => states.add(state));
  await advance(150);
  run.pause();
  await advance(2500);
  run.pause();
  await advance(2500);
  run.resume();
  await advance(1000);
  expect(times()).toEqual([0, 110, 5210, 5310]);
  expect([...states, run.status.late]).toEqual(['running', 'paused', 'finished', 0]);
  expect(() => run.resume()).toThrow(Refusal);
});

it('keeps a track in UTC on the wall clock, through a pause', async () => {
  const rows = [1, 2, 3, 4].map((second) => `${new Date(Date.now() + 1000 * second).toISOString()},${second},0`);
  const { run, sent } = start({ kind: 'track', csv: ['time,theta,phi', ...rows].join('\n') });
  await advance(1500);
  run.pause();
  await advance(1700);
  run.resume();
  await advance(2000);
  expect(sent.map(({ atMs, thetaDeg }) => [Math.round(atMs / 100), thetaDeg])).toEqual([
    [10, 1],
    [32, 3],
    [40, 4],
  ]);
});

it.each([3_600_000, -3_600_000])(
  'keeps the pace of a track in UTC when the system clock steps by %i ms',
  async (ms) => {
    const rows = [1, 2, 3].map((second) => `${new Date(Date.now() + 1000 * second).toISOString()},${second},0`);
    const { run, times } = start({ kind: 'track', csv: ['time,theta,phi', ...rows].join('\n') });
    await advance(1500);
    vi.setSystemTime(Date.now() + ms);
    await advance(2000);
    expect(times().map((atMs) => Math.round(atMs / 100))).toEqual([10, 20, 30]);
    expect(run.status).toMatchObject({ state: 'finished', skipped: 0, late: 0 });
  },
);

it('passes the band on, and parks after the last dwell if asked', async () => {
  const { run, sent } = start({ ...cone, band: '2GHz:3GHz', atEnd: 'park' });
  await advance(1000);
  expect(sent.slice(3)).toMatchObject([{ band: { lowHz: 2e9, highHz: 3e9 } }, { action: 'park', atMs: 410 }]);
  expect(run.status.state).toBe('finished');
});

it.each([
  [{ type: 'request', action: 'stop', by: 'bob' }, 'Emergency stop by bob.'],
  [{ type: 'request', action: 'scan', by: 'ann' }, 'A scan request by ann took over.'],
  [{ type: 'request', action: 'park', by: 'bob' }, 'A park request by bob took over.'],
  [{ type: 'fault', fault: { message: 'hv is silent.' } }, 'Fault: hv is silent.'],
])('sends nothing more after %j, mid-retune or mid-dwell', async (event, reason) => {
  for (const afterMs of [115, 150]) {
    const { run, sent, emit } = start({ ...cone, atEnd: 'park' });
    await advance(afterMs);
    emit(event);
    expect(await run.finished).toMatchObject({ state: 'interrupted', reason });
    await advance(1000);
    expect(sent).toHaveLength(2);
  }
});

it('can be aborted while paused, and leaves no timer', async () => {
  const { run, sent } = start(cone);
  await advance(50);
  run.pause();
  await advance(50);
  run.abort();
  expect(await run.finished).toMatchObject({ state: 'aborted', done: 1 });
  expect([sent.length, vi.getTimerCount()]).toEqual([1, 0]);
});

it('ends with the reason if the array refuses a point', async () => {
  const { run } = start(cone, () => {
    throw new Refusal('stopped', 'The array is stopped.');
  });
  await advance(10);
  expect(await run.finished).toMatchObject({ state: 'interrupted', reason: 'The array is stopped.', done: 0 });
});
