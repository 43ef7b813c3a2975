import { expect, it } from 'vitest';
import { client, endOf, eventually, serve } from './served.js';

const FAST = { timing: { diodeSlewVPerS: 'off', settleMs: 0 } };
const RASTER = { kind: 'raster', thetaDeg: { from: 0, to: 40, step: 20 }, phiDeg: 90, dwellS: 0.01 };
const ENDLESS = { program: { ...RASTER, dwellS: 600 } };

it('runs a program as a job, which the stream follows', async () => {
  const { call, stream } = await serve({ rig: FAST });
  const { ofType } = await stream();
  const job = await endOf(call, await call('POST programs', { program: RASTER }));
  expect(job).toMatchObject({ kind: 'program', status: 'succeeded', done: 3, total: 3 });
  const { points } = (await call('GET history')).body;
  expect(points.slice(1).map(({ target }) => target.thetaDeg)).toEqual([0, 20, 40]);
  await eventually(() => expect(ofType('job').at(-1).job).toEqual(job));
  expect((await call('GET control')).body).toEqual({ holder: null, since: null, job: null });
});

it('checks a program whole, as keys or as the text of a file, before anything moves', async () => {
  const { call } = await serve();
  const before = (await call('GET state')).body;
  const check = async (program) => (await call('POST programs/check', { program })).body;
  expect(await check('kind: conical\nradiusDeg: 10\npoints: 8\nrepeat: 1000\ndwellS: 250ms')).toMatchObject({
    count: 8000,
    durationS: 2000,
    path: { length: 8 },
  });
  expect((await check('time;theta;phi\r\n0;1,5;0\r\n2;20;0')).path[0]).toEqual({ thetaDeg: 1.5, phiDeg: 0 });
  for (const [program, cause] of [
    [{ ...RASTER, thetaDeg: { from: 0, to: 80, step: 20 } }, '70'],
    ['kind: track\nfile: pass.csv', 'program:2'],
  ]) {
    const { status, body } = await call('POST programs', { program });
    expect([status, body.error.message]).toEqual([400, expect.stringContaining(cause as string)]);
  }
  expect((await call('GET state')).body).toEqual(before);
  expect((await call('GET jobs')).body.jobs).toEqual([]);
});

it('lets its owner pause, resume and abort, and keeps others off the array', async () => {
  const { call } = await serve({ rig: FAST });
  const [ada, bob] = [client('ada'), client('bob')];
  await call('POST programs', ENDLESS, ada);
  expect((await call('POST scan', { thetaDeg: 5, phiDeg: 0 }, bob)).body.error.code).toBe('job_running');
  expect((await call('POST jobs/1/pause', undefined, bob)).body.error.code).toBe('not_in_control');
  expect((await call('POST jobs/1/pause', undefined, ada)).body.status).toBe('paused');
  expect((await call('POST jobs/1/resume', undefined, ada)).body.status).toBe('running');
  expect((await call('POST jobs/1/abort', undefined, ada)).body).toMatchObject({ status: 'aborted' });
  expect((await call('POST jobs/1/resume', undefined, ada)).body.error.code).toBe('job_ended');
  expect((await call('POST scan', { thetaDeg: 5, phiDeg: 0 }, bob)).status).toBe(200);
});

it("ends on a takeover and on anyone's stop, and cannot start until a reset", async () => {
  const { call } = await serve({ rig: FAST });
  const first = await call('POST programs', ENDLESS, client('ada'));
  const second = await call('POST programs', { ...ENDLESS, takeover: true }, client('bob'));
  expect(await endOf(call, first)).toMatchObject({ status: 'aborted', message: 'Aborted: bob took over.' });
  await call('POST stop', undefined, client('ada'));
  expect(await endOf(call, second)).toMatchObject({ status: 'aborted', message: expect.stringContaining('stop') });
  expect((await call('POST programs', ENDLESS, client('bob'))).body.error.code).toBe('stopped');
});
