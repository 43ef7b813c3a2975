import { expect, it } from 'vitest';
import { bearer, COLLEAGUE, client, eventually, OPERATOR, serve } from './served.js';

const PROGRAM = { program: { kind: 'raster', thetaDeg: 40, phiDeg: 90, dwellS: 600 } };
const JOBS = [
  ['programs', PROGRAM],
  ['tests', {}],
  ['calibrations', {}],
  ['line-checks', {}],
] as const;

it.each(JOBS.flatMap((job) => ['HTTP', 'the stream'].map((way) => [job[0], way, job[1]])))(
  'parks during one of the caller’s own %s, over %s, and ends it',
  async (route, way, body) => {
    const { call, stream, station } = await serve();
    const { controller } = station;
    const { ask } = await stream('?client=ada');
    // The job's first move is carried out, but the job never hears so: it cannot end before the park.
    for (const name of ['scan', 'setBias']) {
      const move = controller[name].bind(controller);
      controller[name] = (...request) => move(...request).then(() => new Promise(() => {}));
    }
    expect((await call(`POST ${route}`, body, client('ada'))).status).toBe(202);
    await eventually(() => expect(controller.state.state).toBe('holding'));
    expect((await call('POST park', undefined, client('bob'))).body.error.code).toBe('job_running');
    expect(controller.state.state).toBe('holding');

    const parked =
      way === 'HTTP' ? (await call('POST park', undefined, client('ada'))).body : (await ask({ type: 'park' })).state;
    expect(parked).toMatchObject({ state: 'parked', channels: [{ commandedV: 0 }, { commandedV: 0 }] });
    expect((await call('GET jobs/1')).body).toMatchObject({
      status: 'aborted',
      message: 'Aborted: ada parked the array.',
    });
    expect((await call('GET alarms')).body.alarms).toEqual([]);
  },
);

it('parks for whoever has control however many requests they have sent, and for nobody else', async () => {
  const { call, stream } = await serve({ tokens: [OPERATOR, COLLEAGUE], rateLimit: 2 });
  const { ask } = await stream(`?token=${OPERATOR.secret}`);
  expect((await call('POST programs', PROGRAM, bearer(OPERATOR))).status).toBe(202);
  await eventually(async () => expect((await call('GET state', undefined, bearer(OPERATOR))).status).toBe(429));
  expect((await call('POST park', undefined, bearer(OPERATOR))).body.state).toBe('parked');
  for (let i = 0; i < 3; i++) expect((await ask({ type: 'park' })).ok).toBe(true);
  expect((await call('POST park', undefined, bearer(COLLEAGUE))).body.error.code).toBe('not_in_control');
});
