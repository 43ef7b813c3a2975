import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { RateLimit } from '../../../dashboard/server/access/gate.js';
import { originCheck } from '../../../dashboard/server/access/origin.js';
import { readTokenFile } from '../../../dashboard/server/access/tokens.js';
import { dashboardOptions } from '../../../dashboard/server/options.js';
import { limitConnections } from '../../../dashboard/server/stream/connection-limit.js';
import { MAX_VIEWERS } from '../../../dashboard/server/stream/hub.js';
import { scratchFile } from '../../support/scratch.js';
import { bearer, client, eventually, OPERATOR, serve, VIEWER } from './served.js';

const AIM = { thetaDeg: 10, phiDeg: 0 };

describe('other sites', () => {
  it('are refused by Origin and by Host, on the stream too', async () => {
    const { call, stream, url, station } = await serve();
    const { port } = new URL(url);
    for (const headers of [
      { origin: 'http://elsewhere.example' },
      { origin: 'null' },
      { origin: 'http://127.0.0.1:1' },
      { origin: `http://localhost.elsewhere.example:${port}` },
      { host: `elsewhere.example:${port}` },
      { host: `127.0.0.1.elsewhere.example:${port}`, origin: `http://127.0.0.1.elsewhere.example:${port}` },
    ]) {
      for (const line of ['POST scan', 'POST stop', 'GET state', 'GET /']) {
        expect((await call(line, line === 'POST scan' ? AIM : undefined, headers)).status).toBe(403);
      }
      await expect(stream('', headers)).rejects.toThrow('403');
    }
    expect(station.controller.state.state).toBe('parked');
    const own = await call('GET state', undefined, { host: `localhost:${port}`, origin: `http://localhost:${port}` });
    expect(own).toMatchObject({ status: 200, headers: { 'x-frame-options': 'DENY' } });
    expect(own.headers['content-security-policy']).toContain("default-src 'self'");
  });

  it('cannot pass for an exposed server, which answers to addresses and to the names it was given', () => {
    const check = originCheck('0.0.0.0', ['Array.Lab']);
    for (const host of ['192.0.2.7:8080', '[2001:db8::1]:8080', 'array.lab'])
      check({ host, origin: `https://${host}` });
    expect(() => check({ host: 'elsewhere.example' })).toThrow('--allow-host');
    expect(() => check({ host: 'array.lab', origin: 'http://192.0.2.9' })).toThrow('refused');
    expect(() => originCheck('127.0.0.1', [])({ host: '192.0.2.7' })).toThrow('does not answer');
  });
});

describe('tokens', () => {
  it('are needed beyond loopback, and rotctld stays on loopback all the same', () => {
    for (const flags of [{ host: '0.0.0.0' }, { host: '::' }, { host: '' }, { allowHost: ['array.lab'] }]) {
      expect(() => dashboardOptions(flags, {})).toThrow('needs a token');
    }
    const options = dashboardOptions(
      { host: '0.0.0.0', rotctldPort: '4533' },
      { TCDA_OPERATOR_TOKEN: OPERATOR.secret },
    );
    expect(options).toMatchObject({ rotctldHost: '127.0.0.1', tokens: [{ role: 'operator' }] });
    expect(() => dashboardOptions({}, { TCDA_OPERATOR_TOKEN: '' })).toThrow('TCDA_OPERATOR_TOKEN: a token is 16');
    expect(() => dashboardOptions({}, { TCDA_VIEWER_TOKEN: VIEWER.secret })).toThrow('no operator token');
    expect(() => dashboardOptions({ port: '80x' }, {})).toThrow('--port');
  });

  it('are read from a file as Windows saves it, and never quoted in an error', () => {
    const text = `\ufeff# lab\r\n\r\nOperator\tada  ${OPERATOR.secret}\r\n`;
    expect(readTokenFile(scratchFile('tokens', Buffer.from(text, 'utf16le')))).toEqual([OPERATOR]);
    for (const line of [OPERATOR.secret, `${OPERATOR.secret} ada operator`]) {
      expect(() => readTokenFile(scratchFile('tokens', `\n${line}`))).toThrow(/tokens:2: (?!.*secret)/);
    }
  });

  it('keep viewers and operators apart on every route', async () => {
    const { call, station } = await serve({ tokens: [OPERATOR, VIEWER] });
    const { paths } = (await call('GET openapi.json')).body;
    const lines = Object.entries(paths).flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => `${method.toUpperCase()} ${path.replace(/{\w+}/g, '1')}`),
    );
    const allowed = async (headers, refusal) => {
      const statuses = await Promise.all(lines.map(async (line) => (await call(line, undefined, headers)).status));
      return lines.filter((_, i) => statuses[i] !== refusal).sort();
    };
    const open = ['GET /api/v1/openapi.json', 'GET /api/v1/session', 'GET /health'];
    expect(await allowed({}, 401)).toEqual(open);
    expect(await allowed(bearer({ secret: `${OPERATOR.secret}x` }), 401)).toEqual(open);
    expect((await allowed(bearer(VIEWER), 403)).filter((line) => !line.startsWith('GET'))).toEqual([
      'POST /api/v1/distortion',
      'POST /api/v1/pattern',
      'POST /api/v1/sweep',
      'POST /api/v1/sweep/touchstone',
    ]);
    expect(station.controller.state.state).toBe('parked');
    expect((await call('GET session')).body.role).toBeNull();
    expect((await call('GET session', undefined, { ...bearer(OPERATOR), ...client('tab') })).body).toEqual({
      name: 'ada/tab',
      role: 'operator',
    });
    expect((await call('POST scan', AIM, bearer(OPERATOR))).status).toBe(200);
  });

  it('guard the stream', async () => {
    const { stream } = await serve({ tokens: [OPERATOR, VIEWER] });
    await expect(stream()).rejects.toThrow('401');
    const viewer = await stream(`?token=${VIEWER.secret}`);
    for (const type of ['scan', 'stop']) expect((await viewer.ask({ type, ...AIM })).error.code).toBe('viewer_only');
    expect((await (await stream('', bearer(OPERATOR))).ask({ type: 'scan', ...AIM })).ok).toBe(true);
  });
});

describe('limits', () => {
  it('refill at the stated rate, for each client', () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const limit = new RateLimit(10);
    for (let i = 0; i < 10; i++) limit.spend('a');
    expect(() => limit.spend('a')).toThrow('Over 10 requests a second');
    limit.spend('b');
    vi.advanceTimersByTime(150);
    limit.spend('a');
    expect(() => limit.spend('a')).toThrow();
  });

  it('never refuse a stop', async () => {
    const { call, stream } = await serve({ rateLimit: 1 });
    const { ask } = await stream();
    await eventually(async () => expect((await call('GET state')).status).toBe(429));
    await eventually(async () => expect((await ask({ type: 'park' })).error?.code).toBe('rate_limited'));
    for (let i = 0; i < 5; i++) {
      expect((await call('POST stop')).status).toBe(200);
      expect((await ask({ type: 'stop' })).ok).toBe(true);
    }
  });

  it('close a stream on an oversized message, and bound the number of streams', async () => {
    const { call, stream } = await serve();
    const [first] = await Promise.all(Array.from({ length: MAX_VIEWERS }, () => stream()));
    await expect(stream()).rejects.toThrow('503');
    expect((await call('POST stop')).status).toBe(200);
    first.socket.send(' '.repeat(20_000));
    expect((await once(first.socket, 'close'))[0]).toBe(1009);
    await eventually(() => stream());
  });

  it('drop the oldest connection rather than refuse a new one', async () => {
    const server = createServer((socket) => socket.write('hello')).listen(0, '127.0.0.1');
    limitConnections(server, 2);
    await once(server, 'listening');
    const sockets = [];
    onTestFinished(() => {
      for (const socket of sockets) socket.destroy();
      server.close();
    });
    for (let i = 0; i < 3; i++) {
      sockets.push(connect((server.address() as { port: number }).port, '127.0.0.1'));
      await once(sockets[i], 'data');
    }
    await eventually(() => expect(sockets.map(({ destroyed }) => destroyed)).toEqual([true, false, false]));
  });
});
