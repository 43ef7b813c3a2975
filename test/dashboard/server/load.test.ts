import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { text } from 'node:stream/consumers';
import { expect, it, onTestFinished } from 'vitest';
import { limitConnections } from '../../../dashboard/server/stream/connection-limit.js';
import { MAX_VIEWERS } from '../../../dashboard/server/stream/hub.js';
import { bearer, client, eventually, OPERATOR, serve, VIEWER } from './served.js';

const connectTo = (url: string) => connect(Number(new URL(url).port), '127.0.0.1');

/** The most that `count` rose in one turn of the event loop, until it reached `total`. */
async function mostInOneTurn(count: () => number, total: number) {
  let most = 0;
  for (let seen = count(); seen < total; seen = count()) {
    await new Promise(setImmediate);
    most = Math.max(most, count() - seen);
  }
  return most;
}

it('answers a flood of pipelined requests in order, a few to a turn, also to a client that has finished sending', async () => {
  const { url, station } = await serve();
  let stops = 0;
  station.controller.observe((event) => void (event.type === 'request' && stops++));
  const pair = 'POST /api/v1/stop HTTP/1.1\r\nHost: localhost\r\n\r\nGET /health HTTP/1.1\r\nHost: localhost\r\n\r\n';
  const answers = text(connectTo(url).end(pair.repeat(500)));
  expect(await mostInOneTurn(() => stops, 500)).toBeLessThan(250);
  const kinds = [...(await answers).matchAll(/\r\n\r\n{"(\w+)"/g)].map(([, key]) => key);
  expect(kinds).toEqual(Array.from({ length: 500 }, () => ['seq', 'status']).flat());
});

it('takes a flood of stream messages a few to a turn, and answers each', async () => {
  const { stream, station } = await serve();
  const { socket, ofType } = await stream();
  let stops = 0;
  station.controller.observe((event) => void (event.type === 'request' && stops++));
  for (let id = 0; id < 1000; id++) socket.send(JSON.stringify({ type: 'stop', id }));
  expect(await mostInOneTurn(() => stops, 1000)).toBeLessThan(60);
  await eventually(() => expect(ofType('result')).toHaveLength(1000));
});

it('refuses JSON that is deep or in very many parts, but not brackets in text', async () => {
  const { call } = await serve();
  const deep = `{"program":${'['.repeat(400_000)}${']'.repeat(400_000)}}`;
  for (const path of ['programs', 'programs/check', 'sweep', 'pattern', 'tests']) {
    expect((await call(`POST ${path}`, deep)).body.error.message).toContain('nested over 64 deep');
  }
  const wide = `{"tuning":[${'{},'.repeat(200_000)}{}]}`;
  expect((await call('POST sweep', wide)).body.error.message).toContain('over 100000 keys');
  const program = { kind: 'conical', name: `"${'['.repeat(90)}`, radiusDeg: 10, points: 4, dwellS: 1 };
  expect((await call('POST programs/check', { program })).body.count).toBe(4);
});

it("keeps viewers out of the operators' stream slots", async () => {
  const { stream } = await serve({ tokens: [OPERATOR, VIEWER] });
  await Promise.all(Array.from({ length: MAX_VIEWERS }, () => stream('', bearer(VIEWER))));
  await expect(stream('', bearer(VIEWER))).rejects.toThrow('503');
  expect((await (await stream('', bearer(OPERATOR))).ask({ type: 'stop' })).ok).toBe(true);
});

it('keeps a stream slot for whoever holds control, where there are no tokens', async () => {
  const { stream, call } = await serve();
  await Promise.all(Array.from({ length: MAX_VIEWERS }, () => stream()));
  await call('POST control', {}, client('ada'));
  await expect(stream('?client=bob')).rejects.toThrow('503');
  expect((await (await stream('?client=ada')).ask({ type: 'stop' })).ok).toBe(true);
});

it("never drops an operator's connection for another's", async () => {
  const server = createServer().listen(0, '127.0.0.1');
  const { protect } = limitConnections(server, 1);
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const accepted = [];
  for (let i = 0; i < 3; i++) {
    const socket = connect((server.address() as { port: number }).port, '127.0.0.1');
    onTestFinished(() => void socket.destroy());
    accepted.push((await once(server, 'connection'))[0]);
    if (i === 0) protect(accepted[0]);
  }
  expect(accepted.map(({ destroyed }) => destroyed)).toEqual([false, true, false]);
});

it('frees the place of an export that has ended', async () => {
  const { call } = await serve();
  await call('POST park');
  const { id } = await eventually(async () => (await call('GET runs')).body.runs[0] ?? expect.fail('no run yet'));
  for (let i = 0; i < 5; i++) expect((await call(`GET runs/${id}/csv`)).text).toContain('transmitPermit');
});
