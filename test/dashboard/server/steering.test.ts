import { describe, expect, it } from 'vitest';
import { eventually, serve } from './served.js';

const SLOW = { timing: { diodeSlewVPerS: 0.01 } };

describe('POST /scan', () => {
  it('answers with the settled plan, which the state and the history then hold', async () => {
    const { call } = await serve();
    expect((await call('GET state')).body).toMatchObject({
      state: 'parked',
      transmitPermit: false,
      plan: null,
      fault: null,
    });
    const { status, body: plan } = await call('POST scan', { thetaDeg: -60, phiDeg: 580 });
    expect(status).toBe(200);
    expect(plan).toMatchObject({ thetaDeg: 60, phiDeg: 40, band: { lowHz: 1e9, highHz: 5e9 } });
    expect(plan.prediction.worstVswr).toBeLessThan(2.42);
    expect((await call('GET state')).body).toMatchObject({ state: 'holding', transmitPermit: true, plan });
    expect((await call('GET history')).body.points).toMatchObject([
      { state: 'parked', worstVswr: null },
      { state: 'holding', target: { thetaDeg: 60, phiDeg: 40 }, worstVswr: plan.prediction.worstVswr },
    ]);
    expect((await call('POST scan', { ...plan, prediction: undefined })).body).toEqual(plan);
  });

  it('takes u/v, azimuth/elevation and a band', async () => {
    const { call } = await serve();
    expect((await call('POST scan', { u: 0, v: 0.5 })).body).toMatchObject({ thetaDeg: 30, phiDeg: 90 });
    expect((await call('POST scan', { azimuthDeg: 90, elevationDeg: 50, band: '2.4GHz:2.5GHz' })).body).toMatchObject({
      thetaDeg: 40,
      phiDeg: 0,
      band: { lowHz: 2.4e9, highHz: 2.5e9 },
    });
  });

  it('refuses bad angles with the allowed range, and moves nothing', async () => {
    const { call, stream } = await serve();
    const { ask } = await stream();
    await call('POST scan', { thetaDeg: 30, phiDeg: 10 });
    const before = (await call('GET state')).body;
    const bodies = [
      ...['70.001', '-71', 'null', '"10"', '""', 'true', '[10]', '{}', '1e999'].map(
        (theta) => `{"thetaDeg":${theta},"phiDeg":0}`,
      ),
      '{"thetaDeg":10}',
      '{"thetaDeg":10,"phiDeg":null}',
      '{"azimuthDeg":0,"elevationDeg":10}',
      '{}',
      '',
      '{"thetaDeg":NaN,"phiDeg":0}',
      '{"thetaDeg":10,"phiDeg":-Infinity}',
    ];
    for (const body of bodies) {
      const answer = await call('POST scan', body, { 'content-type': 'application/json' });
      expect([body, answer.status, answer.body]).toEqual([
        body,
        400,
        { error: { code: expect.any(String), message: expect.stringContaining('70') } },
      ]);
      const message = `{"type":"scan","id":1${body.length > 2 ? `,${body.slice(1)}` : '}'}`;
      expect(await ask(message)).toEqual({ type: 'result', id: 1, ok: false, ...answer.body });
    }
    for (const body of [
      'null',
      '[]',
      '{"thetaDeg":',
      { thetaDeg: 1, phiDeg: 1, band: null },
      { thetaDeg: 1, phiDeg: 1, u: 0 },
      { thetaDeg: 1, phiDeg: 1, bnad: '2GHz:3GHz' },
      { thetaDeg: 1, phiDeg: 1, lowHz: 2e9, highHz: 3e9 },
    ]) {
      expect((await call('POST scan', body)).status).toBe(400);
    }
    expect((await call('GET state')).body).toEqual(before);
  });

  it('answers a superseded request with 409', async () => {
    const { call, station } = await serve({ rig: SLOW });
    const first = call('POST scan', { thetaDeg: 10, phiDeg: 0 });
    await eventually(() => expect(station.controller.state.state).toBe('slewing'));
    const second = call('POST scan', { thetaDeg: 20, phiDeg: 0 });
    expect(await first).toMatchObject({ status: 409, body: { error: { code: 'superseded' } } });
    await call('POST stop');
    expect((await second).status).toBe(409);
  });
});

describe('POST /stop', () => {
  it('latches until a reset', async () => {
    const { call } = await serve();
    expect((await call('POST stop')).body).toMatchObject({ state: 'stopped', transmitPermit: false });
    expect((await call('POST scan', { thetaDeg: 0, phiDeg: 0 })).status).toBe(409);
    expect((await call('POST reset')).body.state).toBe('parked');
    expect((await call('POST scan', { thetaDeg: 0, phiDeg: 0 })).status).toBe(200);
    expect((await call('POST park')).body).toMatchObject({ state: 'parked', plan: null });
  });

  it('works whatever the body, its type or the name of the client', async () => {
    const { call } = await serve();
    for (const [body, headers] of [
      [undefined, { 'content-type': 'application/json' }],
      ['{oops', { 'content-type': 'application/json' }],
      ['a=1', { 'content-type': 'application/x-www-form-urlencoded' }],
      ['x', { 'content-type': ';;;' }],
      ['x'.repeat(40_000), {}],
      [undefined, { 'x-tcda-client': 'not a valid name!' }],
    ] as const) {
      expect(await call('POST stop', body, headers)).toMatchObject({ status: 200, body: { state: 'stopped' } });
      await call('POST reset');
    }
  });
});

it('stops at once while a band is being solved, a map computed and a program checked', async () => {
  const { call, station } = await serve();
  const order = [];
  const noting = (name, line, body?) => call(line, body).finally(() => order.push(name));
  const map = noting('map', 'GET cone-map?band=2GHz:3GHz');
  const check = noting('check', 'POST programs/check', {
    program: { kind: 'spiral', radiusDeg: 60, turns: 50, points: 100_000, dwellS: 0.01 },
  });
  await call('GET state');
  const scan = station.controller.scan({ thetaDeg: 50, phiDeg: 20, band: '2.4GHz:2.5GHz' }).catch((error) => error);
  expect((await noting('stop', 'POST stop')).body.state).toBe('stopped');
  expect(order).toEqual(['stop']);
  expect(await scan).toMatchObject({ code: 'stopped' });
  expect([(await map).status, (await check).body.count]).toEqual([200, 100_000]);
});

describe('the stream', () => {
  it('opens with the state, and shows every client each change', async () => {
    const { stream } = await serve();
    const [driver, watcher] = [await stream(), await stream()];
    const result = await driver.ask({ type: 'scan', id: 'a', thetaDeg: 60, phiDeg: 40 });
    expect(result).toMatchObject({ id: 'a', ok: true, plan: { thetaDeg: 60 } });
    expect(driver.messages[0]).toMatchObject({ type: 'state', state: 'parked' });
    expect(driver.ofType('state').at(-1)).toMatchObject({ state: 'holding', transmitPermit: true, plan: result.plan });
    await eventually(() => expect(watcher.ofType('state')).toEqual(driver.ofType('state')));
    const seqs = watcher.ofType('state').map(({ seq }) => seq);
    expect(seqs).toEqual(seqs.map((_, i) => seqs[0] + i));
    await eventually(() => expect(watcher.ofType('heartbeat').length).toBeGreaterThan(0));
  });

  it('gives each of a burst of requests one result, and the newest wins', async () => {
    const { stream, station } = await serve();
    const { socket, ofType } = await stream();
    for (let id = 0; id < 50; id++) socket.send(JSON.stringify({ type: 'scan', id, thetaDeg: id, phiDeg: 0 }));
    await eventually(() => expect(ofType('result')).toHaveLength(50));
    expect(new Set(ofType('result').map(({ id }) => id)).size).toBe(50);
    expect(station.controller.state.plan.thetaDeg).toBe(49);
  });

  it('answers nonsense with an error and stays open', async () => {
    const { ask } = await (await serve()).stream();
    for (const text of ['{oops', 'null', '[]', '{"type":"constructor"}', '{"type":"scan","thetaDeg":"5","phiDeg":0}']) {
      expect(await ask(text)).toMatchObject({ id: null, ok: false, error: { code: expect.stringMatching(/^bad_/) } });
    }
    expect(await ask({ type: 'stop', id: 7 })).toMatchObject({ id: 7, ok: true, state: { state: 'stopped' } });
  });
});

it('words every other failure alike', async () => {
  const { call } = await serve();
  for (const [line, body, status] of [
    ['GET nothing', undefined, 404],
    ['GET scan', undefined, 404],
    ['GET /no-such-file.js', undefined, 404],
    ['GET runs/%zz/csv', undefined, 400],
    ['GET stream', undefined, 426],
    ['GET jobs/abc', undefined, 404],
    ['POST scan', ' '.repeat(20_000), 413],
    ['POST control', { takeover: 'yes' }, 400],
  ] as const) {
    const answer = await call(line, body);
    expect([line, answer.status, answer.body]).toEqual([
      line,
      status,
      { error: { code: expect.any(String), message: expect.any(String) } },
    ]);
  }
});
